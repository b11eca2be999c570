// A table to fill in as one does a spreadsheet.

import { VERBATIM, button, element, fill } from "./dom.js";
import { MOST_CELLS, evened, hasHeader, pastedCells } from "./table.js";

/** @import { Placed } from "./fit.js" */
/** @import { Rows } from "./table.js" */

/**
 * What the blank form fixes.
 * @typedef {object} Form
 * @property {Rows} rows
 * @property {boolean} givesColumns
 */

export class Grid {
  #form;
  #onChange;
  #table;
  #tools = element("div", { class: "tools" });
  /** @type {(HTMLInputElement | null)[][]} Null where the form gives the text. */
  #inputs = [];
  #row = 0;
  #column = 0;
  /** The column where a run of Tab presses began, to which Enter returns. */
  #home = -1;
  /** @type {Rows | null} The rows before the last removal or paste, until something is typed. */
  #undone = null;

  /**
   * @param {string} label
   * @param {Form} form
   * @param {Rows} rows
   * @param {() => void} onChange
   */
  constructor(label, form, rows, onChange) {
    this.rows = rows;
    this.#form = form;
    this.#onChange = onChange;
    this.#table = element("table", { class: "grid sheet", "aria-label": label });
    this.#table.addEventListener("keydown", (event) => this.#pressed(event));
    this.#table.addEventListener("paste", (event) => this.#pasted(event));
    this.#table.addEventListener("pointerdown", () => (this.#home = -1));
    const help = "Arrows, Tab and Enter move. You can paste cells from a spreadsheet.";
    const scroller = element("div", { class: "scroll" }, this.#table);
    this.root = element("div", {}, scroller, this.#tools, element("p", { class: "help" }, help));
    this.#draw();
  }

  get #hasStates() {
    return /^states?$/i.test(this.rows[0][0]);
  }

  get #fixesColumns() {
    return this.#form.givesColumns && this.rows[0].join("\n") === this.#form.rows[0].join("\n");
  }

  get #fixesRows() {
    const [given, own] = [this.#form.rows, this.rows].map((rows) => rows.slice(1).map((row) => row[0]));
    return given.length > 0 && given.every(Boolean) && given.join("\n") === own.join("\n");
  }

  /** Counts on from the last label, as from `I3` to `I4`, past those that are taken. */
  get #nextLabel() {
    const labels = this.rows.slice(1).map((row) => row[0].trim());
    const [, prefix = "", last = "-1"] = labels.findLast(Boolean)?.match(/^(\D*)(\d{1,6})$/) ?? [];
    let number = Number(last) + 1;
    while (labels.includes(prefix + number)) {
      number += 1;
    }
    return prefix + number;
  }

  #draw() {
    const [fixesColumns, fixesRows] = [this.#fixesColumns, this.#fixesRows];
    const isGiven = (/** @type {number} */ row, /** @type {number} */ column) =>
      (row === 0 && fixesColumns) || (column === 0 && fixesRows);
    this.#inputs = this.rows.map((cells, row) =>
      cells.map((_, column) => (isGiven(row, column) ? null : this.#input(row, column))),
    );
    const [header, ...body] = this.rows.map((cells, row) => {
      const drawn = cells.map((text, column) => {
        const isHeading = row === 0 || (column === 0 && (fixesRows || this.#hasStates));
        const content = this.#inputs[row][column] ?? element("span", {}, text);
        return isHeading ? element("th", { scope: row ? "row" : "col" }, content) : element("td", {}, content);
      });
      return element("tr", {}, ...drawn);
    });
    fill(this.#table, element("thead", {}, header), element("tbody", {}, ...body));
    this.#name();
    this.#drawTools();
  }

  /**
   * @param {number} row
   * @param {number} column
   */
  #input(row, column) {
    const input = element("input", { ...VERBATIM, enterkeyhint: "enter" });
    // Where no column labels the rows, as in a trace, cells hold whole strings.
    const least = this.#fixesColumns && !this.#fixesRows && !this.#hasStates ? 14 : 2;
    const fitWidth = () => (input.size = Math.max(least, input.value.length + 1));
    input.value = this.rows[row][column];
    fitWidth();
    input.addEventListener("focus", () => {
      [this.#row, this.#column] = [row, column];
      this.#drawTools();
    });
    input.addEventListener("input", () => {
      fitWidth();
      this.#typed(row, column, input.value);
    });
    return input;
  }

  /**
   * @param {number} row
   * @param {number} column
   * @param {string} text
   */
  #typed(row, column, text) {
    this.rows[row][column] = text;
    const label = this.#inputs[row][0];
    const needsLabel = label && row > 0 && column > 0 && this.#hasStates && !label.value;
    if (needsLabel) {
      label.value = this.rows[row][0] = this.#nextLabel;
    }
    if (needsLabel || row === 0 || column === 0) {
      this.#name();
    }
    this.#undone = null;
    this.#drawTools();
    this.#onChange();
  }

  /** @param {number} row */
  #rowName(row) {
    const label = (this.#hasStates || this.#fixesRows) && this.rows[row]?.[0].trim();
    return this.#hasStates ? (label ? `state ${label}` : "new state") : `row ${label || row}`;
  }

  /** Names each field by its row and column, and suggests the next state's label. */
  #name() {
    const unlabelled = this.#hasStates ? this.rows.findIndex((cells) => !cells[0]) : -1;
    this.#inputs.forEach((inputs, row) => {
      const name = row ? this.#rowName(row) : "heading";
      inputs.forEach((input, column) => {
        const title = (row && this.rows[0][column]) || `column ${column + 1}`;
        input?.setAttribute("aria-label", `${name}, ${title}`);
      });
      inputs[0]?.setAttribute("placeholder", row === unlabelled ? this.#nextLabel : "");
    });
  }

  #drawTools() {
    const [row, column, undone] = [this.#row, this.#column, this.#undone];
    const [hasRows, hasColumns] = [!this.#fixesRows, !this.#fixesColumns];
    const canRemoveRow = hasRows && row > 0 && this.rows.length > 2;
    const canRemoveColumn = hasColumns && column > 0 && this.rows[0].length > 2;
    // States may come in any order, but the steps of a trace may not.
    const isLast = this.#hasStates || row === 0 || row === this.rows.length - 1;
    const addRow = () => this.#addRow(isLast ? this.rows.length : row + 1, this.#hasStates ? 1 : 0);
    const adding = this.#hasStates ? "Add state" : `Add row${isLast ? "" : " below"}`;
    fill(
      this.#tools,
      hasRows && button(adding, addRow),
      canRemoveRow && button(`Remove ${this.#rowName(row)}`, () => this.#replace(this.rows.toSpliced(row, 1))),
      hasColumns && button("Add column", () => this.#addColumn(column + 1)),
      canRemoveColumn &&
        button("Remove column", () => this.#replace(this.rows.map((cells) => cells.toSpliced(column, 1)))),
      undone && button("Undo", () => this.#change(undone, null)),
    );
  }

  /**
   * @param {number} row
   * @param {number} column The one to go to.
   */
  #addRow(row, column) {
    [this.#row, this.#column] = [row, column];
    this.#change(evened(this.rows.toSpliced(row, 0, [])), null);
  }

  /** @param {number} column */
  #addColumn(column) {
    [this.#row, this.#column] = [0, column];
    this.#change(
      this.rows.map((cells) => cells.toSpliced(column, 0, "")),
      null,
    );
  }

  /** @param {Rows} rows */
  #replace(rows) {
    this.#change(rows, this.rows);
  }

  /**
   * @param {Rows} rows
   * @param {Rows | null} undone
   */
  #change(rows, undone) {
    [this.rows, this.#undone] = [rows, undone];
    this.#draw();
    this.focus(Math.min(this.#row, rows.length - 1), Math.min(this.#column, rows[0].length - 1));
    this.#onChange();
  }

  /**
   * Goes to a cell, or else to the first one in its row that can be edited.
   * @param {number} row
   * @param {number} column
   */
  focus(row, column) {
    const input = this.#inputs[row]?.[column] ?? this.#inputs[row]?.find(Boolean);
    input?.focus();
    input?.select();
    // The browser takes a cell under the row labels, which stay in place, to be in view.
    input?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const input = event.target;
    if (!(input instanceof HTMLInputElement) || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) {
      return;
    }
    const [row, column] = [this.#row, this.#column];
    const home = this.#home < 0 ? column : this.#home;
    if (event.key === "Tab") {
      this.#home = home;
    } else if (event.key === "Enter" && !event.shiftKey && row === this.rows.length - 1 && !this.#fixesRows) {
      this.#home = -1;
      this.#addRow(row + 1, this.#hasStates ? Math.max(home, 1) : home);
    } else if (event.key === "Enter") {
      this.#home = -1;
      this.focus(event.shiftKey ? row - 1 : row + 1, home);
    } else if (event.key.startsWith("Arrow") && !event.shiftKey) {
      const [down, right] = step(event.key, input);
      if ((down || right) && this.#inputs[row + down]?.[column + right]) {
        event.preventDefault();
        this.#home = -1;
        this.focus(row + down, column + right);
      }
    }
  }

  /** @param {ClipboardEvent} event */
  #pasted(event) {
    const cells = pastedCells(event.clipboardData?.getData("text/plain") ?? "");
    if (!cells || cells.flat().length > MOST_CELLS) {
      return;
    }
    event.preventDefault();
    if (hasHeader(cells, this.#form.rows[0])) {
      this.#replace(evened(cells));
      return;
    }
    // Rows as wide as the table bring their labels. What reaches past the edge adds rows and columns.
    const left = cells[0].length === this.rows[0].length ? 0 : this.#column;
    const rows = this.rows.map((row) => [...row]);
    cells.forEach((row, down) => row.forEach((text, right) => ((rows[this.#row + down] ??= [])[left + right] = text)));
    const before = this.rows;
    this.rows = evened(rows);
    for (const row of this.#hasStates ? this.rows.filter((own) => !own[0] && own.some(Boolean)) : []) {
      row[0] = this.#nextLabel;
    }
    this.#change(this.rows, before);
  }

  /**
   * Replaces the marks on the cells.
   * @param {Placed[]} placed
   * @param {string} anchor Mistake n has the id `${anchor}-${n}`.
   */
  mark(placed, anchor) {
    for (const box of this.#table.querySelectorAll("td[class], th[class]")) {
      box.removeAttribute("class");
      box.querySelectorAll(".marker, ins").forEach((old) => old.remove());
      ["aria-invalid", "aria-describedby"].forEach((name) => box.firstElementChild?.removeAttribute(name));
    }
    for (const { row, column, cell } of placed) {
      const box = this.#table.rows[row].cells[column];
      const numbers = cell.mistakes.map((index) => index + 1);
      box.className = cell.mark;
      box.append(element("span", { class: "marker" }, cell.mark === "carried" ? "≈" : numbers.join(",")));
      if (cell.right) {
        box.append(element("ins", {}, cell.right));
      }
      if (numbers.length > 0) {
        this.#inputs[row][column]?.setAttribute("aria-invalid", "true");
        this.#inputs[row][column]?.setAttribute("aria-describedby", numbers.map((n) => `${anchor}-${n}`).join(" "));
      }
    }
  }
}

/**
 * The rows and columns that an arrow moves by. Inside a cell's text, left and right move the caret.
 * @param {string} key
 * @param {HTMLInputElement} input
 */
function step(key, { selectionStart, selectionEnd, value }) {
  const down = Number(key === "ArrowDown") - Number(key === "ArrowUp");
  const right =
    Number(key === "ArrowRight" && selectionEnd === value.length) - Number(key === "ArrowLeft" && selectionStart === 0);
  return [down, right];
}
