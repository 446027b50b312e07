// How each characteristic is being measured: with which gauge, in which unit, over which wires.

import { byId, element, say } from "./dom.js";

export class Setups {
  #controls = { gauge: byId("gauge"), unit: byId("unit"), wire: byId("wire") };

  /** `changed` is called with the characteristic whose set-up the inspector changed. */
  constructor({ table, memory, editable, changed }) {
    Object.assign(this, { table, memory, editable });
    for (const { item } of table.columns) {
      const kept = memory.get(`setup:${item.key}`);
      if (kept && (kept.gauge === null || item.gauges.some(({ id }) => id === kept.gauge))) item.setup = kept;
      this.#label(item);
    }
    const { gauge, unit, wire } = this.#controls;
    for (const control of [gauge, unit, wire]) {
      // On each keystroke, because a tap on a cell moves on before the box reports its change.
      control.addEventListener("input", () => {
        this.item.setup = { gauge: Number(gauge.value) || null, in_inches: unit.value === "in", wire: wire.value.trim() };
        memory.set(`setup:${this.item.key}`, this.item.setup);
        this.#label(this.item);
      });
      control.addEventListener("change", () => changed(this.item));
    }
  }

  gaugeOf(item) {
    return item.gauges.find(({ id }) => id === item.setup.gauge);
  }

  show(item) {
    this.item = item;
    const { gauge, unit, wire } = this.#controls;
    const none = !item.gaugeRequired ? "noGauge" : item.gauges.length ? "chooseGauge" : "noneUsable";
    const options = item.gauges.map(({ id, name }) => element("option", { value: id }, name));
    gauge.replaceChildren(element("option", { value: "" }, say(none)), ...options);
    gauge.value = item.setup.gauge ?? "";
    unit.value = item.setup.in_inches ? "in" : "mm";
    wire.value = item.setup.wire ?? "";
    wire.placeholder = item.wires ? say("bestWire", { wire: item.wires.best }) : "";
    wire.labels[0].textContent = `${item.wires?.label} ⌀ mm`;
    gauge.parentNode.hidden = !item.gauges.length && !item.gaugeRequired;
    unit.parentNode.hidden = !item.length;
    wire.parentNode.hidden = !item.wires;
  }

  #label(item) {
    if (!this.editable) return;
    const { in_inches, wire } = item.setup;
    const gauge = this.gaugeOf(item);
    const named = gauge ? gauge.number + (gauge.warning ? " ⚠" : "") : item.gaugeRequired && `⚠ ${say("chooseGauge")}`;
    this.table.showSetup(item, [named, in_inches && "inch", wire && `⌀${wire}`].filter(Boolean).join(" · "));
  }
}
