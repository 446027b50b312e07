// Early warnings. They are asked for apart from the saving of cells, and seldom, so that they never hold it up.

import { byId, element } from "./dom.js";

const PAUSE_MS = 5000;

export class Drift {
  #panel = byId("drift");
  #shown = "[]";
  #due = 0;
  #timer;

  constructor(table) {
    this.table = table;
  }

  /** Readings have changed. */
  refresh() {
    if (this.#panel) this.#timer ??= setTimeout(() => this.#ask(), Math.max(this.#due - Date.now(), 0));
  }

  async #ask() {
    const start = Date.now();
    [this.#timer, this.#due] = [undefined, start + PAUSE_MS];
    try {
      const response = await fetch(this.#panel.dataset.address);
      if (response.ok) this.#show((await response.json()).results);
    } catch {
      // No network. The grid says so, and the next saved cell asks again.
    }
    this.#due = start + Math.max(PAUSE_MS, 10 * (Date.now() - start)); // a huge lot is asked about less often
  }

  #show(warnings) {
    if (this.#shown === JSON.stringify(warnings)) return;
    this.#shown = JSON.stringify(warnings);
    const arrow = ({ side }) => (side > 0 ? "↗" : "↘");
    this.table.flag(new Map(warnings.map((warning) => [warning.series.characteristic, arrow(warning)])));
    this.#panel.hidden = !warnings.length;
    this.#panel.lastChild.replaceChildren(
      ...warnings.map((warning) => {
        const link = element("a", { href: warning.series.page, className: "fw-semibold" }, `${arrow(warning)} ${warning.series.name}`);
        return element("li", {}, link, element("div", {}, `${warning.heading}. ${warning.message}`));
      }),
    );
  }
}
