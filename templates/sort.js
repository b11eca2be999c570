// Sorts the list of students by the column whose heading is pressed.
const table = /** @type {HTMLTableElement} */ (document.getElementById("sortable"));
const headings = [...table.rows[0].cells];
const collator = new Intl.Collator(undefined, { numeric: true });
const TEXT_COLUMNS = 2;

/**
 * @param {number} column
 * @param {1 | -1} direction
 */
function sortBy(column, direction) {
  const body = table.tBodies[0];
  const keyed = [...body.rows].map((row) => ({ row, text: row.cells[column].textContent ?? "" }));
  /** @type {(text: string) => number} */
  const number = (text) => (text.trim() ? Number.parseFloat(text) : -1);
  /** @type {(a: string, b: string) => number} */
  const compare = column < TEXT_COLUMNS ? collator.compare : (a, b) => number(a) - number(b);
  keyed.sort((a, b) => direction * compare(a.text, b.text));
  for (const { row } of keyed) {
    body.append(row);
  }
}

for (const [column, heading] of headings.entries()) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  button.addEventListener("click", () => {
    const ascending = heading.ariaSort !== "ascending";
    for (const other of headings) {
      other.ariaSort = null;
    }
    heading.ariaSort = ascending ? "ascending" : "descending";
    sortBy(column, ascending ? 1 : -1);
  });
}
