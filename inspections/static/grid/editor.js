// One input that moves over the table and never loses the focus, so no keystroke falls between two cells.

import { byId, notice, say } from "./dom.js";
import { label } from "./table.js";
import { SERIAL, keyOf } from "./store.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const GO_NO_GO = { p: "pass", f: "fail" };

export class Editor {
  input = byId("editor");
  #chosen; // the reading that the cell held when it became active
  #movedOn = false; // by the last key, so that an Enter straight after it must not skip a cell
  #restOfWord = ""; // of "pass" or "fail", whose first letter has been acted on

  /** `moved` is called with the cell that becomes active, and `finished` when no cell is left to fill. */
  constructor({ table, store, memory, moved, finished }) {
    Object.assign(this, { table, store, memory, moved, finished });
    this.input.addEventListener("keydown", (event) => this.#key(event));
    this.input.addEventListener("input", () => this.#typed());
    this.input.addEventListener("paste", (event) => this.#paste(event));
    table.node.addEventListener("mousedown", (event) => event.preventDefault());
    table.node.addEventListener("click", (event) => event.target.cell && this.go(event.target.cell));
    this.input.addEventListener("focus", () => this.input.classList.remove("parked"));
    document.addEventListener("keydown", (event) => this.#strayKey(event));
    new ResizeObserver(() => this.cell && this.#place()).observe(table.node);
  }

  /** Go back to what was being typed when the page closed, or else to the first empty cell. */
  resume() {
    const draft = this.memory.get("draft");
    const route = this.#route();
    const drafted = draft && this.store.state.editable && this.table.cell(draft.key);
    const empty = route.find((cell) => !this.store.isFilled(keyOf(cell)));
    this.go(drafted || empty || route[0]);
    if (drafted) this.#write(draft.text);
    else if (!empty && !this.input.readOnly) this.#park();
  }

  go(cell) {
    this.commit();
    if (this.cell) this.table.headers(this.cell).forEach((node) => node.classList.remove("active"));
    this.cell = cell;
    this.#chosen = this.store.saved.get(keyOf(cell))?.uid;
    this.#movedOn = false;
    this.table.headers(cell).forEach((node) => node.classList.add("active"));
    this.input.ariaLabel = `${say("piece")} ${cell.piece}, ${label(cell)} ${cell.item.requirement ?? ""}`;
    this.input.inputMode = cell.item.attribute ? "none" : cell.item.key === SERIAL ? "text" : "decimal";
    this.moved(cell);
    this.#place();
    this.focus();
  }

  focus() {
    this.input.focus({ preventScroll: true });
    this.input.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  commit() {
    const value = this.input.value.trim();
    if (value) this.store.add(this.#entry(this.cell, { value }));
    this.#write("");
  }

  /** After a value, on to the next empty cell, so that a caliper never overwrites; otherwise to the neighbour. */
  next() {
    const typed = this.input.value.trim() !== "";
    this.commit();
    const route = this.#route();
    const here = route.indexOf(this.cell);
    const onward = [...route.slice(here + 1), ...route.slice(0, here + 1)];
    const target = (!typed && route[here + 1]) || onward.find((cell) => !this.store.isFilled(keyOf(cell)));
    if (target) this.go(target);
    else this.#park();
    this.#movedOn = typed;
  }

  judge(value) {
    this.#write(value);
    this.next();
  }

  passTheRest() {
    const empty = this.#route().filter((cell) => cell.item === this.cell.item && !this.store.isFilled(keyOf(cell)));
    if (empty.length && confirm(say("passRest", { count: empty.length }))) {
      this.store.add(...empty.map((cell) => this.#entry(cell, { value: "pass" })));
    }
  }

  withdraw() {
    const key = keyOf(this.cell);
    this.#write("");
    if (this.store.latest(key)?.refusal) this.store.discard(this.store.latest(key));
    else if (this.store.isFilled(key) || ["void", "recalled"].includes(this.store.saved.get(key)?.verdict)) this.store.add(this.#entry(this.cell, { withdraw: true }));
  }

  voidTest() {
    this.#write("");
    this.store.add(this.#entry(this.cell, { void: true }));
  }

  #entry(cell, fields) {
    const { piece, characteristic, place, item } = cell;
    return { piece, characteristic, place, chosen: cell === this.cell && this.#chosen, ...item.setup, ...fields };
  }

  #park() {
    this.input.classList.add("parked");
    this.finished();
  }

  /** A caliper types wherever the focus happens to be. */
  #strayKey({ key, target, ctrlKey, metaKey, altKey }) {
    if (ctrlKey || metaKey || altKey || target.matches("input:not([type=checkbox]), textarea")) return;
    const isReading = /^[\d.,+-]$/.test(key) || (this.cell.item.attribute && key.toLowerCase() in GO_NO_GO);
    if (!isReading || this.input.readOnly) return;
    if (this.input.classList.contains("parked")) notice(say("full"));
    else this.focus();
  }

  #route() {
    return this.table.route(byId("advance").value === "down");
  }

  #place() {
    const { node } = this.cell;
    const left = node.getBoundingClientRect().left - this.table.node.getBoundingClientRect().left;
    Object.assign(this.input.style, { left: `${left}px`, top: `${node.parentNode.offsetTop}px` });
  }

  #write(text) {
    if (this.input.value !== text) this.input.value = text;
    this.input.classList.toggle("typing", text !== "");
    if (text) this.memory.set("draft", { key: keyOf(this.cell), text });
    else this.memory.forget("draft");
  }

  #typed() {
    const typed = this.input.value.trim().toLowerCase();
    const word = this.cell.item.attribute && GO_NO_GO[typed];
    if (typed && typed === this.#restOfWord[0]) {
      this.#write("");
      [this.#restOfWord, this.#movedOn] = [this.#restOfWord.slice(1), true];
    } else {
      if (word) this.judge(word);
      else this.#write(this.input.value);
      this.#restOfWord = word ? word.slice(1) : "";
    }
  }

  #key(event) {
    if (event.isComposing) return;
    const { value, selectionStart, readOnly } = this.input;
    const movedOn = this.#movedOn;
    this.#movedOn = false;
    const inText = { ArrowLeft: selectionStart > 0, ArrowRight: selectionStart < value.length }[event.key];
    if (event.key in ARROWS && !inText) this.#step(...ARROWS[event.key]);
    else if (event.key === "Enter" && movedOn && !value) this.#restOfWord = "";
    else if (event.key === "Enter" || (event.key === "Tab" && value && !event.shiftKey)) this.next();
    else if (event.key === "Escape") this.#write("");
    else if (event.key === "Delete" && !value && !readOnly) this.withdraw();
    else return;
    event.preventDefault();
  }

  #step(down, across) {
    const { piece, column } = this.cell;
    for (let n = 1; n <= (across ? this.table.columns.length : 1); n++) {
      const cell = this.table.at(piece + n * down, column + n * across);
      if (cell) return this.go(cell);
    }
    this.commit();
  }

  /** A block lands with its top left corner on the active cell. Its blanks leave their cells as they are. */
  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (this.input.readOnly || !/[\t\n\r]/.test(text)) return;
    event.preventDefault();
    const entries = [];
    for (const [down, line] of text.split(/\r\n?|\n/).entries()) {
      for (const [across, value] of line.split("\t").entries()) {
        if (!value.trim()) continue;
        const where = { row: down + 1, column: across + 1 };
        const cell = this.table.at(this.cell.piece + down, this.cell.column + across);
        if (!cell) return notice(say("overflow", where));
        entries.push(this.#entry(cell, { value: value.trim().slice(0, 200), origin: say("pasted", where) }));
      }
    }
    notice("");
    this.#write("");
    this.store.add(...entries);
  }
}
