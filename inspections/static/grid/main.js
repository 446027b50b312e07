// The entry grid: its parts, wired together.

import { byId, element, notice, onPress, say } from "./dom.js";
import { Drift } from "./drift.js";
import { Editor } from "./editor.js";
import { Memory } from "./memory.js";
import { Questions } from "./questions.js";
import { Saving } from "./saving.js";
import { Setups } from "./setups.js";
import { Table, label } from "./table.js";
import { SERIAL, Store, keyOf } from "./store.js";

const data = JSON.parse(byId("data").textContent);
const memory = new Memory(data.name);
const preferences = new Memory(`user-${data.user}`);
const table = new Table(data);
const store = new Store({ url: byId("scroller").dataset.sync, user: data.user, memory, unreadable: say("unreadable"), changed });
const setups = new Setups({ table, memory, editable: data.state.editable, changed: setupChanged });
const editor = new Editor({ table, store, memory, moved, finished: () => byId("saving").focus() });
const questions = new Questions({ table, store, editor });
const saving = new Saving({ table, store, editor, questions, memory, editable: data.state.editable });
const drift = new Drift(table);

function changed(keys) {
  saving.update(keys);
  if (editor.cell && keys.includes(keyOf(editor.cell))) describe(editor.cell);
  if (keys.some((key) => !store.latest(key))) drift.refresh();
}

function moved(cell) {
  if (byId("notice").textContent === say("full")) notice("");
  setups.show(cell.item);
  for (const id of ["pass", "fail", "pass-rest"]) byId(id).hidden = !cell.item.attribute;
  byId("void").hidden = !cell.item.destructive;
  describe(cell);
}

function describe(cell) {
  const { item } = cell;
  const lines = [
    ["fw-semibold", [item.requirement, item.criticality].filter(Boolean).join(" · ")],
    ["muted", item.source],
    ["warning", setups.gaugeOf(item)?.warning],
    ["", item.gaugeKind && `${say("gaugeRequired")}: ${item.gaugeKind}`],
    ...item.notes.map((note) => ["", note]),
    ["warning", store.saved.get(keyOf(cell))?.verdict === "recalled" && say("recalled")],
    ["muted", store.saved.get(keyOf(cell))?.detail],
  ];
  const [heading, body] = byId("about").children;
  heading.textContent = `${label(cell)} · ${say("piece")} ${cell.piece}`;
  body.replaceChildren(...lines.filter(([, text]) => text).map(([className, text]) => element("p", { className }, text)));
  byId("about").hidden = !body.children.length;
}

function setupChanged(item) {
  const waiting = store.entries.filter((entry) => entry.characteristic === item.key && entry.refusal?.code === "gauge");
  for (const entry of waiting) store.answer(entry, { gauge: item.setup.gauge });
  describe(editor.cell);
  editor.focus();
}

onPress({
  pass: () => editor.judge("pass"),
  fail: () => editor.judge("fail"),
  "pass-rest": () => editor.passTheRest(),
  void: () => editor.voidTest(),
  withdraw: () => editor.withdraw(),
  next: () => editor.next(),
});

byId("advance").value = preferences.get("advance") ?? "across";
byId("advance").addEventListener("change", ({ target }) => {
  preferences.set("advance", target.value);
  editor.focus();
});
byId("serials").addEventListener("change", ({ target }) => {
  table.node.classList.toggle("with-serials", target.checked);
  editor.go(table.at(editor.cell.piece, target.checked ? 0 : editor.cell.column) ?? table.route(false)[0]);
});

const hasSerials = data.state.serials.length || store.entries.some((entry) => entry.characteristic === SERIAL);
table.node.classList.toggle("with-serials", (byId("serials").checked = Boolean(hasSerials)));
store.start(data.state);
editor.resume();
drift.refresh();

// A browser with no PDF viewer, as on many tablets, would download the drawing at every visit. It keeps the link.
const drawing = document.querySelector("iframe.drawing");
if (drawing && navigator.pdfViewerEnabled) Object.assign(drawing, { src: drawing.dataset.src, hidden: false });
