// One answer's text, edited as it is or with its table in a grid.

import { VERBATIM, button, element, fill } from "./dom.js";
import { fit } from "./fit.js";
import { Grid } from "./grid.js";
import { join, split } from "./table.js";

/** @import { Placed } from "./fit.js" */
/** @import { MarkedTable, Question } from "./server.js" */
/** @import { Parts } from "./table.js" */

const SYMBOLS = { ε: "epsilon", "•": "dot", "→": "arrow" };
const NO_TABLE =
  "The grid needs rows that start and end with | and have equally many cells. Plain text is marked just as well.";

export class Editor {
  #question;
  #onChange;
  #form;
  #text = "";
  #fields = element("div", {});
  #message = element("p", { class: "callout note", role: "status" });
  #switch = button("", () => this.#toggle(), { class: "link" });
  /** @type {Grid | null} */
  #grid = null;
  /** @type {Placed[]} */
  #placed = [];
  /** @type {HTMLInputElement | HTMLTextAreaElement | null} */
  #caretField = null;

  /**
   * @param {Question} question
   * @param {(text: string) => void} onChange
   */
  constructor(question, onChange) {
    this.#question = question;
    this.#onChange = onChange;
    this.#form = split(question.blank);
    const symbols = Object.entries(SYMBOLS).map(([symbol, name]) =>
      button(symbol, () => this.#insert(symbol), { class: "symbol", "aria-label": `Insert ${name}` }),
    );
    const tools = element("div", { class: "tools" }, ...symbols, this.#switch);
    this.root = element("div", { class: "editor" }, tools, this.#message, this.#fields);
    this.#fields.addEventListener("focusin", ({ target }) => {
      if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) {
        this.#caretField = target;
      }
    });
  }

  /**
   * @param {string} text
   * @param {boolean} asGrid It stays text where it holds no table.
   */
  show(text, asGrid = this.#question.wantsTable) {
    const parts = asGrid ? this.#partsOf(text) : null;
    [this.#text, this.#grid, this.#caretField, this.#placed] = [text, null, null, []];
    this.#message.textContent = "";
    if (parts) {
      this.#showGrid(parts);
    } else {
      const rows = this.#question.isManual ? 8 : 4;
      fill(
        this.#fields,
        this.#area("Answer to", text.replace(/\n$/, ""), rows, (typed) => this.#changed(typed)),
      );
    }
    this.#labelSwitch();
  }

  /**
   * A table on the student's own grammar has no form, so it starts from blank cells.
   * @param {string} text
   * @returns {Parts | null}
   */
  #partsOf(text) {
    const unnamed = { before: "", rows: [0, 1, 2].map(() => ["", "", "", ""]), after: "" };
    return text.trim() ? split(text) : (split(this.#question.blank) ?? unnamed);
  }

  /** @param {Parts} parts */
  #showGrid(parts) {
    const { id, givesColumns } = this.#question;
    const changed = () => this.#changed(join({ ...parts, rows: grid.rows }));
    const form = { rows: this.#form?.rows ?? [[]], givesColumns };
    const grid = new Grid(`Table for question ${id}`, form, parts.rows, changed);
    /** @param {"before" | "after"} side */
    const around = (side) =>
      (parts[side] || (this.#form ? this.#form[side] : side === "after")) &&
      this.#area(`Text ${side} the table for`, parts[side], 1, (typed) => {
        parts[side] = typed;
        changed();
      });
    const after = around("after");
    if (after) {
      after.placeholder = "Anything besides the table";
    }
    this.#grid = grid;
    fill(this.#fields, around("before"), grid.root, after);
  }

  /**
   * A text area that grows with its text.
   * @param {string} role
   * @param {string} text
   * @param {number} leastRows
   * @param {(text: string) => void} onInput
   */
  #area(role, text, leastRows, onInput) {
    const { id, isManual } = this.#question;
    const area = element("textarea", { "aria-label": `${role} question ${id}`, ...(isManual ? {} : VERBATIM) });
    const grow = () => {
      // For browsers that cannot size a field by its content.
      area.rows = Math.max(leastRows, area.value.split("\n").length + 1);
      // Wrapping would break up the columns of a table.
      area.wrap = /^\s*\||\S(\t| {3})/m.test(area.value) ? "off" : "soft";
    };
    area.style.setProperty("--least", String(leastRows));
    area.value = text;
    grow();
    area.addEventListener("input", () => {
      grow();
      onInput(area.value);
    });
    return area;
  }

  /** @param {string} text */
  #changed(text) {
    this.#text = text;
    this.#message.textContent = "";
    this.#labelSwitch();
    this.#onChange(text);
  }

  #labelSwitch() {
    this.#switch.textContent = this.#grid ? "Edit as text" : "Edit in a grid";
    this.#switch.hidden = !this.#question.wantsTable && !this.#grid && !split(this.#text);
  }

  #toggle() {
    if (!this.#grid && !this.#partsOf(this.#text)) {
      this.#message.textContent = NO_TABLE;
      return;
    }
    this.show(this.#text, !this.#grid);
    // The marks move between the grid and a figure of their own.
    this.#onChange(this.#text);
  }

  /** @param {string} symbol */
  #insert(symbol) {
    const field = this.#caretField?.isConnected ? this.#caretField : this.#fields.querySelector("td input, textarea");
    if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) {
      field.focus();
      // Unlike its successors, this command leaves the browser's undo working.
      document.execCommand("insertText", false, symbol);
    }
  }

  /**
   * Marks cells in the grid, and says whether that shows all that the table does.
   * @param {MarkedTable | null} table
   * @param {string} anchor
   */
  mark(table, anchor) {
    const fitted = table && this.#grid && fit(table, this.#grid.rows);
    this.#placed = fitted?.placed ?? [];
    this.#grid?.mark(this.#placed, anchor);
    return fitted?.isWhole ?? false;
  }

  /**
   * What to call the place of a remark, and how to go there.
   * @param {number | undefined} line In the answer, from 1.
   * @param {number | undefined} mistake
   * @returns {{name: string, go: () => void} | null}
   */
  place(line, mistake) {
    const cell = this.#placed.find((placed) => mistake !== undefined && placed.cell.mistakes.includes(mistake));
    const grid = this.#grid;
    if (grid && cell) {
      return { name: "go to the cell", go: () => grid.focus(cell.row, cell.column) };
    }
    if (grid && line) {
      // The header and the rule under it come before the first row.
      const before = split(this.#text)?.before;
      const row = line - 2 - (before ? before.split("\n").length : 0);
      return row > 0 && row < grid.rows.length ? { name: "go to the row", go: () => grid.focus(row, 0) } : null;
    }
    return line ? { name: `line ${line}`, go: () => this.#select(line) } : null;
  }

  /** @param {number} line */
  #select(line) {
    const area = this.#fields.querySelector("textarea");
    if (area) {
      const lines = area.value.split("\n");
      const end = lines.slice(0, line).join("\n").length;
      area.setSelectionRange(end - (lines[line - 1]?.length ?? 0), end);
      area.focus();
      area.scrollTop = (area.scrollHeight * line) / lines.length - area.clientHeight / 2;
    }
  }
}
