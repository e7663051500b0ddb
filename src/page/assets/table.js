// A table that sorts, searches and downloads. Only the rows on show are ever formatted.

import { csvOf } from "./csv.js";
import { download, make, scrolling } from "./dom.js";
import { figure } from "./units.js";

/**
 * A column of texts, which are searched, or of numbers, which say how to show and to save them.
 * @template Row
 * @typedef {{heading: string, text: (row: Row) => string}
 *   | {heading: string, number: (row: Row) => number | undefined,
 *      format: (values: number[]) => (value: number) => string, saved: (value: number) => number | string}} Column
 */

const [FIRST_ROWS, MORE_ROWS] = [20, 200];
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/**
 * @template Row
 * @param {string} title
 * @param {Column<Row>[]} columns the first names the row
 * @param {Row[]} rows
 * @returns {HTMLElement}
 */
export function tableCard(title, columns, rows) {
  let [sorted, found] = [rows, rows];
  const cellMakers = columns.map((column, position) => cellMaker(column, rows, position === 0));
  const body = make("tbody");
  const count = make("span", { className: "hint", ariaLive: "polite" });
  const more = make("button", { type: "button", onclick: () => grow(MORE_ROWS) });
  const search = make("input", { type: "search", placeholder: "Search", ariaLabel: `Search ${title.toLowerCase()}`, oninput: find });
  const save = make("button", { type: "button", onclick: saveFound }, "Download CSV");
  const headings = columns.map((column, position) => {
    const nameAndUnit = column.heading.split(/(?= \()/).map((line) => make("span", {}, line));
    const button = make("button", { type: "button", onclick: () => sort(position) }, ...nameAndUnit);
    return make("th", { scope: "col", className: "text" in column ? "text" : "" }, button);
  });

  /** @param {number} position */
  function sort(position) {
    const descending = headings[position].ariaSort === "ascending";
    for (const heading of headings) heading.ariaSort = null;
    headings[position].ariaSort = descending ? "descending" : "ascending";
    const order = orderBy(columns[position]);
    sorted = rows.toSorted(descending ? (a, b) => order(b, a) : order);
    find();
  }

  function find() {
    const wanted = search.value.trim().toLowerCase();
    const texts = columns.filter((column) => "text" in column);
    found = sorted.filter((row) => texts.some(({ text }) => text(row).toLowerCase().includes(wanted)));
    count.textContent = wanted ? `${figure(found.length)} of ${figure(rows.length)}` : figure(rows.length);
    body.replaceChildren();
    grow(FIRST_ROWS);
  }

  /** @param {number} added */
  function grow(added) {
    const next = found.slice(body.rows.length, body.rows.length + added);
    body.append(...next.map((row) => make("tr", {}, ...cellMakers.map((cell) => cell(row)))));
    more.hidden = body.rows.length === found.length;
    more.textContent = `Show more (${figure(found.length - body.rows.length)} left)`;
  }

  function saveFound() {
    const lines = found.map((row) => columns.map((column) => ("text" in column ? column.text(row) : formatted(column.number(row), column.saved))));
    const name = `${title.toLowerCase().replaceAll(" ", "-")}.csv`;
    download(name, "text/csv", csvOf([columns.map(({ heading }) => heading), ...lines]));
  }

  find();
  const bar = make("div", { className: "row" }, make("h2", {}, title, " ", count), search, save);
  const table = make("table", {}, make("thead", {}, make("tr", {}, ...headings)), body);
  return make("div", { className: "card listing" }, bar, scrolling(title, table), more);
}

/**
 * @template Row
 * @param {Column<Row>} column
 * @returns {(a: Row, b: Row) => number}
 */
function orderBy(column) {
  if ("text" in column) return (a, b) => NATURAL_ORDER.compare(column.text(a), column.text(b));
  return (a, b) => (column.number(a) ?? 0) - (column.number(b) ?? 0);
}

/**
 * @template Row
 * @param {Column<Row>} column
 * @param {Row[]} rows
 * @param {boolean} isName
 * @returns {(row: Row) => HTMLElement}
 */
function cellMaker(column, rows, isName) {
  if ("text" in column) {
    const { text } = column;
    if (isName) return (row) => make("th", { scope: "row", className: "text", title: text(row) }, text(row));
    return (row) => make("td", { className: "text" }, text(row));
  }
  const format = column.format(rows.map((row) => column.number(row) ?? 0));
  return (row) => make("td", {}, formatted(column.number(row), format));
}

/**
 * @template Form
 * @param {number | undefined} value
 * @param {(value: number) => Form} format
 * @returns {Form | ""}
 */
function formatted(value, format) {
  return value === undefined ? "" : format(value);
}
