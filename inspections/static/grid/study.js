// The grid of a gauge study: the same parts as a lot's, with no limits and no gauges to choose.

import { byId, notice, onPress, say } from "./dom.js";
import { Editor } from "./editor.js";
import { Memory } from "./memory.js";
import { Questions } from "./questions.js";
import { Saving } from "./saving.js";
import { Table } from "./table.js";
import { Store } from "./store.js";

const data = JSON.parse(byId("data").textContent);
const memory = new Memory(data.name);
const table = new Table(data);
const changed = (keys) => saving.update(keys);
const store = new Store({ url: byId("scroller").dataset.sync, user: data.user, memory, unreadable: say("unreadable"), changed });
const editor = new Editor({ table, store, memory, moved, finished: () => byId("saving").focus() });
const questions = new Questions({ table, store, editor });
const saving = new Saving({ table, store, editor, questions, memory, editable: data.state.editable });

/** An appraiser who sees the earlier readings of a piece tends to repeat them. */
function moved({ column }) {
  if (byId("notice").textContent === say("full")) notice("");
  for (const cell of table.route(true)) cell.node.classList.toggle("veiled", byId("blind").checked && cell.column !== column);
}

byId("blind").checked = data.state.editable && Boolean(memory.get("blind"));
byId("blind").addEventListener("change", ({ target }) => {
  memory.set("blind", target.checked);
  moved(editor.cell);
  editor.focus();
});
onPress({ withdraw: () => editor.withdraw(), next: () => editor.next() });

store.start(data.state);
editor.resume();
