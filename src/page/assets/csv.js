// Rows as a CSV file that is safe to open in a spreadsheet.

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
/** Without it, Excel takes the file for the local code page. */
const BYTE_ORDER_MARK = "\ufeff";

/**
 * @param {(string | number)[][]} rows
 * @returns {string}
 */
export function csvOf(rows) {
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}

/**
 * A spreadsheet would run a text that begins like a formula; a leading apostrophe keeps it text.
 * Some split at semicolons and tabs too, so those are quoted like commas.
 * @param {string | number} value
 * @returns {string}
 */
function cell(value) {
  if (typeof value === "number") return String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
