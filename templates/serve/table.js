// Tables as text. An answer is always text, and the grid is one way to edit a Markdown table in it.

/** @typedef {string[][]} Rows The header comes first, and all are equally long. */
/** @typedef {{before: string, rows: Rows, after: string}} Parts */

/** A larger table stays text, since the grid has a field for each cell. */
export const MOST_CELLS = 10_000;

/** @param {string} line */
function isRow(line) {
  return /^\s*\|.*(?<!\\)\|\s*$/.test(line);
}

/** @param {string} line */
function cellsOf(line) {
  const cells = line
    .trim()
    .slice(1, -1)
    .split(/(?<!\\)\|/);
  return cells.map((cell) => cell.trim().replaceAll("\\|", "|"));
}

/** @param {string[]} lines */
function rowsOf(lines) {
  const isRule = (/** @type {string[]} */ cells) => cells.every((cell) => /^:?-+:?$/.test(cell));
  return lines.map(cellsOf).filter((cells, index) => index !== 1 || !isRule(cells));
}

/**
 * The first table in a text, and what stands around it.
 * @param {string} text
 * @returns {Parts | null}
 */
export function split(text) {
  const lines = text.trimEnd().split("\n");
  const start = lines.findIndex(isRow);
  if (start < 0) {
    return null;
  }
  const past = lines.findIndex((line, index) => index > start && !isRow(line));
  const end = past < 0 ? lines.length : past;
  const rows = rowsOf(lines.slice(start, end));
  // Evening out the rows would be a guess at which cell is lacking.
  if (rows.some((row) => row.length !== rows[0].length) || rows.length * rows[0].length > MOST_CELLS) {
    return null;
  }
  return { before: lines.slice(0, start).join("\n"), rows, after: lines.slice(end).join("\n").replace(/^\n/, "") };
}

/** @param {Parts} parts */
export function join({ before, rows, after }) {
  const table = rows.flat().some((cell) => cell.trim()) ? markdown(rows) : "";
  return `${before && `${before}\n`}${table}${after && `\n\n${after}`}`;
}

/** @param {Rows} rows */
function markdown(rows) {
  const escaped = rows.map((row) => row.map((cell) => cell.trim().replaceAll("|", "\\|")));
  const widths = escaped[0].map((_, column) => Math.max(1, ...escaped.map((row) => row[column].length)));
  const lines = escaped.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
  lines.splice(1, 0, `|${widths.map((width) => "-".repeat(width + 2)).join("|")}|`);
  return lines.join("\n");
}

/**
 * The cells that a spreadsheet or a Markdown table put on the clipboard, or null for the text of one cell.
 * @param {string} clipboard
 * @returns {string[][] | null}
 */
export function pastedCells(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  if (!/[\t\n]/.test(text)) {
    return null;
  }
  const lines = text.trim().split("\n");
  if (lines.every(isRow)) {
    return rowsOf(lines);
  }
  /** @type {string[][]} */
  const rows = [];
  // A spreadsheet quotes a cell that holds a line break or a quote.
  for (const [, separator, quoted, plain] of `\n${text}`.matchAll(
    /([\t\n])(?:"((?:[^"\t]|"")+)"(?=[\t\n]|$)|([^\t\n]*))/g,
  )) {
    if (separator === "\n") {
      rows.push([]);
    }
    rows[rows.length - 1].push((quoted?.replaceAll('""', '"').replaceAll("\n", "<br>") ?? plain).trim());
  }
  return rows;
}

/**
 * Whether pasted cells bring their own header, and so are a whole table.
 * @param {string[][]} cells
 * @param {string[]} header
 */
export function hasHeader(cells, header) {
  const titles = header.filter(Boolean);
  /** @param {string[]} row */
  const isHeader = (row) => {
    const shared = titles.filter((title) => row.includes(title)).length;
    return shared > 1 && (row[0] === titles[0] || shared * 2 > titles.length);
  };
  // ACTION and GOTO may stand in a row above the symbols.
  return cells.length > 1 && cells.slice(0, 2).some(isHeader);
}

/**
 * Fills rows up with blank cells, to the length of the longest.
 * @param {string[][]} rows
 * @returns {Rows}
 */
export function evened(rows) {
  const width = Math.max(...rows.map((row) => row.length));
  return rows.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? ""));
}
