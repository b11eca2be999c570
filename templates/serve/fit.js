// Finds the cells of a marked table in the grid that the student is filling in.

/** @import { MarkedCell, MarkedTable } from "./server.js" */
/** @import { Rows } from "./table.js" */

/** @typedef {{row: number, column: number, cell: MarkedCell}} Placed */

/**
 * The index of the only text that is `wanted`, or -1.
 * @param {string[]} texts
 * @param {string} wanted
 */
function only(texts, wanted) {
  const squeezed = texts.map((text) => text.replace(/\s/g, ""));
  const key = wanted.replace(/\s/g, "");
  return key && squeezed.indexOf(key) === squeezed.lastIndexOf(key) ? squeezed.indexOf(key) : -1;
}

/**
 * The marked cells that surely have a place, and whether that is all of them.
 * @param {MarkedTable} table
 * @param {Rows} rows
 */
export function fit(table, rows) {
  const labels = rows.map((row, index) => (index > 0 ? row[0] : ""));
  const written = [...rows.keys()].filter((index) => index > 0 && rows[index].some((cell) => cell.trim()));
  // Headings may repeat, as the terminals of a word do over a CYK table.
  const hasSameColumns = table.header.slice(1).join("\n") === rows[0].slice(1).join("\n");
  // The rows of a trace have no labels, so its marked table counts them in a column of its own.
  const isCounted = !hasSameColumns && only(rows[0], table.header[1] ?? "") === 0;
  const countsAll = table.rows.filter((row) => row[0].text).length === written.length;
  /** @param {string} label */
  const rowOf = (label) => (isCounted ? (countsAll && written[Number(label) - 1]) || -1 : only(labels, label));
  /** @param {number} index */
  const columnOf = (index) => (index === 0 || hasSameColumns ? index : only(rows[0], table.header[index]));

  const marked = table.rows.flatMap((cells) =>
    cells.flatMap((cell, index) => (cell.mark ? [{ row: rowOf(cells[0].text), column: columnOf(index), cell }] : [])),
  );
  const placed = marked.filter(({ row, column }) => row >= 0 && column >= 0);
  return { placed, isWhole: placed.length === marked.length };
}
