// What every grid shows of its saving, and the guard that submits nothing unsaved.

import { byId, notice, say } from "./dom.js";

export class Saving {
  #summary;
  #submitWhenSaved = false;

  constructor({ table, store, editor, questions, memory, editable }) {
    Object.assign(this, { table, store, questions, memory, editable });
    byId("saving").addEventListener("click", () => questions.focus());
    byId("saving").addEventListener("keydown", ({ key }) => key.startsWith("Arrow") && editor.focus());
    document.addEventListener("keydown", ({ key }) => key === "F2" && questions.focus());
    byId("submit")?.addEventListener("submit", (event) => {
      editor.commit();
      const state = this.#show();
      if (state === "saved") return;
      event.preventDefault();
      if (state === "saving") this.#submitWhenSaved = true;
      else notice(say("cannotSubmit"));
    });
    window.addEventListener("beforeunload", (event) => !memory.reliable && store.entries.length && event.preventDefault());
  }

  /** `keys` are those of the cells that look different now. */
  update(keys) {
    const { store } = this;
    for (const key of new Set(keys)) this.table.paint(key, store);
    this.questions.update();
    if (this.#summary !== store.state.summary) byId("progress").innerHTML = this.#summary = store.state.summary;
    byId("signed-out").hidden = store.link !== "signed-out";
    if (!this.memory.reliable) notice(say("noStorage"));
    if (store.state.editable !== this.editable && !store.entries.length) location.reload();

    const state = this.#show();
    if (this.#submitWhenSaved && state !== "saving") {
      this.#submitWhenSaved = false;
      byId("submit").requestSubmit();
    }
  }

  #show() {
    const { entries, link } = this.store;
    const asked = entries.filter((entry) => entry.refusal).length;
    const [state, tone, text] =
      link !== "up" && entries.length > asked ? ["unsaved", "bad", `↻ ${say("unsaved")}: ${entries.length}`]
      : asked ? ["question", "warn", `! ${say("question")}: ${asked}`]
      : entries.length ? ["saving", "busy", `… ${say("saving")}`]
      : ["saved", "good", `✓ ${say("saved")}`];
    Object.assign(byId("saving"), { className: `state ${tone}`, textContent: text });
    return state;
  }
}
