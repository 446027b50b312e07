// Entries that the server did not store. They wait here, so that a question never interrupts the typing.

import { byId, element, say } from "./dom.js";
import { label, wording } from "./table.js";
import { keyOf } from "./store.js";

const MOST_SHOWN = 30;

export class Questions {
  #panel = byId("questions");
  #shown = new Map(); // by refusal, so that a reason being typed is left alone

  constructor({ table, store, editor }) {
    Object.assign(this, { table, store, editor });
  }

  focus() {
    this.#panel.querySelector("input, .actions button")?.focus();
  }

  update() {
    const refused = this.store.entries.filter((entry) => entry.refusal).slice(0, MOST_SHOWN);
    for (const [refusal, node] of this.#shown) {
      if (refused.some((entry) => entry.refusal === refusal)) continue;
      node.remove();
      this.#shown.delete(refusal);
    }
    for (const entry of refused.filter(({ refusal }) => !this.#shown.has(refusal))) {
      this.#shown.set(entry.refusal, this.#panel.lastChild.appendChild(this.#question(entry)));
    }
    this.#panel.hidden = !refused.length;
  }

  #question(entry) {
    const cell = this.table.cell(keyOf(entry));
    const where = `${say("piece")} ${entry.piece} · ${cell ? label(cell) : entry.characteristic}`;
    const link = element("a", { href: "#table", className: "fw-semibold" }, `${where}: ${wording(entry)}`);
    link.onclick = (event) => (event.preventDefault(), cell && this.editor.go(cell));
    const origin = entry.origin ? ` (${entry.origin})` : "";
    const reason = element("input", { required: true, maxLength: 2000, ariaLabel: say("reason"), placeholder: say("reason") });
    const answers = this.#answers(entry, cell, reason);
    const buttons = answers.map(([text, changes]) =>
      element("button", { className: "btn btn-light btn-sm", formNoValidate: !changes, changes }, text),
    );
    const form = element("form", {}, element("div", { className: "actions" }, ...buttons));
    if (entry.refusal.code === "reason") form.prepend(element("div", { className: "field" }, reason));
    form.onsubmit = (event) => {
      event.preventDefault();
      const { changes } = event.submitter;
      if (changes) this.store.answer(entry, changes());
      else this.store.discard(entry);
      this.editor.focus();
    };
    return element("li", {}, link, origin, element("div", {}, entry.refusal.message), form);
  }

  /** Each is a button's text, and what it changes in the entry; one that changes nothing discards it. */
  #answers(entry, cell, reason) {
    const { code, suggestion } = entry.refusal;
    const [value, discard] = [wording(entry), [say("discard")]];
    if (code === "reason") return [[say("save"), () => ({ reason: reason.value })], discard];
    if (code === "collision") {
      return [[say("theirs")], [say("use", { value }), () => ({ seen: [suggestion] })]];
    }
    if (code === "far") {
      const meant = [say("use", { value: suggestion }), () => ({ value: suggestion })];
      return [...(suggestion ? [meant] : []), [say("keep", { value }), () => ({ ask_if_far: false })], discard];
    }
    return [discard, [say("again"), () => (cell && code !== "closed" ? cell.item.setup : {})]];
  }
}
