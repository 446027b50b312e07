// The table of pieces by characteristics: where each cell is, and how it looks.

import { byId, element, say } from "./dom.js";
import { SERIAL, keyOf } from "./store.js";

export class Table {
  #cells = new Map();

  constructor({ characteristics, first, last, labels = [] }) {
    this.first = first;
    this.labels = labels;
    const serial = { key: SERIAL, name: say("serial"), places: 1, pieces: last, notes: [], gauges: [], setup: {} };
    this.columns = [serial, ...characteristics].flatMap((item) =>
      Array.from({ length: item.places }, (_, index) => ({ item, place: index + 1 })),
    );
    const corner = element("div", { role: "columnheader" }, element("b", {}, say("piece")));
    const rows = Array.from({ length: last - first + 1 }, (_, index) => this.#row(first + index));
    this.node = byId("table");
    this.node.parentNode.style.setProperty("--columns", this.columns.length - 1);
    this.node.append(element("div", { role: "row" }, corner, ...this.columns.map(header)), ...rows);
    const scroller = this.node.parentNode;
    const shade = () => scroller.classList.toggle("more", scroller.scrollWidth - scroller.scrollLeft > scroller.clientWidth + 2);
    scroller.addEventListener("scroll", shade, { passive: true });
    new ResizeObserver(shade).observe(this.node);
  }

  #row(piece) {
    const cells = this.columns.map(({ item, place }, column) => {
      const node = element("div", { role: "gridcell", ariaColIndex: column + 2 });
      const cell = { piece, characteristic: item.key, place, column, item, node };
      if (piece <= item.pieces) this.#cells.set(keyOf(cell), (node.cell = cell));
      else node.ariaDisabled = true;
      return node;
    });
    return element("div", { role: "row" }, element("div", { role: "rowheader" }, this.labels[piece - 1] ?? piece), ...cells);
  }

  get withSerials() {
    return this.node.classList.contains("with-serials");
  }

  cell(key) {
    return this.#cells.get(key);
  }

  /** Undefined outside the sample, and in the serial column while that is hidden. */
  at(piece, column) {
    if (column === 0 && !this.withSerials) return undefined;
    return this.node.children[piece - this.first + 1]?.children[column + 1]?.cell;
  }

  /** Every cell, in the order in which Enter visits them. */
  route(down) {
    const cells = [...this.#cells.values()].filter((cell) => cell.column > 0 || this.withSerials);
    if (!down) return cells;
    // The places of one feature are measured while the piece is in the hand.
    const first = (cell) => cell.column - cell.place;
    return cells.sort((a, b) => first(a) - first(b) || a.piece - b.piece || a.place - b.place);
  }

  headers(cell) {
    return [this.node.firstChild.children[cell.column + 1], cell.node.parentNode.firstChild];
  }

  showSetup(item, text) {
    this.columns.forEach((column, index) => {
      if (column.item === item) this.node.firstChild.children[index + 1].lastChild.textContent = text;
    });
  }

  /** Mark the headings of the characteristics that drift, with their arrows by key. */
  flag(arrows) {
    this.columns.forEach(({ item }, index) => {
      const heading = this.node.firstChild.children[index + 1];
      for (const { dataset } of [heading, heading.firstChild]) {
        if (arrows.has(item.key)) dataset.drift = arrows.get(item.key);
        else delete dataset.drift;
      }
    });
  }

  paint(key, store) {
    const node = this.cell(key)?.node;
    if (!node) return;
    const [entry, saved] = [store.latest(key), store.saved.get(key)];
    const waiting = store.link === "up" ? "saving" : "unsaved";
    const state = entry ? (entry.refusal ? "question" : waiting) : (saved?.verdict ?? "");
    const position = entry ? null : (saved?.position ?? null);
    node.dataset.state = state;
    node.textContent = entry ? wording(entry) : (saved?.value ?? (state === "recalled" ? "" : say(state)));
    node.title = [say(state), !entry && saved?.detail].filter(Boolean).join(" · ");
    node.classList.toggle("long", node.textContent.length > 9);
    node.classList.toggle("banded", position !== null);
    node.style.setProperty("--position", Math.min(1.15, Math.max(-0.15, position)));
  }
}

export function wording(entry) {
  if (entry.void || entry.withdraw) return say(entry.void ? "void" : "withdrawn");
  return ["pass", "fail"].includes(entry.value) ? say(entry.value) : entry.value;
}

export function label({ item, place }) {
  const name = [item.balloon, item.name].filter(Boolean).join(". ");
  return item.places > 1 ? `${name}, ${say("place", { place })}` : name;
}

function header(column) {
  const { item, place } = column;
  const tags = [item.balloon, item.symbol, item.places > 1 && `${place}/${item.places}`];
  return element(
    "div",
    { role: "columnheader", title: label(column), className: item.key === SERIAL ? "serial" : "" },
    element("strong", {}, tags.filter(Boolean).join(" · "), item.critical ? " ◆" : ""),
    element("span", { className: "name" }, item.name),
    element("b", {}, item.requirement ?? "", item.unconfirmed ? ` (${say("unconfirmed")})` : ""),
    element("small"),
  );
}
