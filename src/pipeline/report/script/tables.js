// Tables sort by a column, and long ones fold.

import { element } from "./data.js";

/** A table with more rows shows only these until it is unfolded. */
const FOLDED_ROWS = 12;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/**
 * @param {HTMLTableSectionElement} body
 * @param {number} column
 * @param {boolean} isNumeric
 * @param {number} sign 1 to rise, and -1 to fall.
 */
function sortRows(body, column, isNumeric, sign) {
  const keyed = [...body.rows].map((row) => {
    const text = row.cells[column].textContent ?? "";
    return { row, text, number: isNumeric ? parseFloat(text.replaceAll(",", "")) : 0 };
  });
  keyed.sort(
    (a, b) =>
      // Cells with no figure come last either way.
      Number(isNaN(a.number)) - Number(isNaN(b.number)) ||
      sign * (a.number - b.number || NATURAL_ORDER.compare(a.text, b.text)),
  );
  body.append(...keyed.map(({ row }) => row));
}

/** @param {HTMLTableElement} table */
export function startTable(table) {
  const [body, headers] = [table.tBodies[0], [...(table.tHead?.rows[0].cells ?? [])]];
  if (!body || body.rows.length < 3) return;
  for (const [column, header] of headers.entries()) {
    if (!header.textContent) continue;
    const button = element("button", header.textContent);
    header.replaceChildren(button);
    button.addEventListener("click", () => {
      const rises = header.ariaSort !== "ascending";
      headers.forEach((other) => (other.ariaSort = null));
      header.ariaSort = rises ? "ascending" : "descending";
      sortRows(body, column, header.classList.contains("number"), rises ? 1 : -1);
    });
  }
  if (body.rows.length <= FOLDED_ROWS + 2) return;
  const button = Object.assign(element("button"), { className: "fold" });
  const fold = () => {
    const isFolded = table.classList.toggle("folded");
    button.textContent = isFolded ? `Show all ${body.rows.length} rows` : "Show fewer";
    button.ariaExpanded = String(!isFolded);
  };
  button.addEventListener("click", fold);
  table.after(button);
  fold();
}
