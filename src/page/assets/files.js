// The files that are sent for conversion, each with a role that the user can correct.

import { byId, make } from "./dom.js";

/** @typedef {"file" | "cost" | "cost-profiles" | "prices"} Role a part of the form that /v1/convert takes */
/** @typedef {{file: File, role: Role}} Entry */

/** @type {Record<Role, string>} */
export const ROLES = { file: "Jobs", cost: "Power", "cost-profiles": "Profiles", prices: "Prices" };

const list = byId("files", HTMLElement);

/** @type {Entry[]} */
let entries = [];

/** @returns {readonly Entry[]} */
export function all() {
  return entries;
}

/**
 * @param {Role} role
 * @returns {boolean}
 */
export function has(role) {
  return entries.some((entry) => entry.role === role);
}

/**
 * Files take the place of earlier ones in their role, but not of each other: a wrong guess must show.
 * @param {Entry[]} added
 * @returns {void}
 */
export function add(added) {
  const order = Object.keys(ROLES);
  const kept = entries.filter(({ role }) => !added.some((entry) => entry.role === role));
  show([...kept, ...added].sort((a, b) => order.indexOf(a.role) - order.indexOf(b.role)));
}

/**
 * @param {(entry: Entry) => boolean} unwanted
 * @returns {void}
 */
export function remove(unwanted) {
  show(entries.filter((entry) => !unwanted(entry)));
}

/**
 * @param {() => void} listener called when the user removes a file or changes its role
 * @returns {void}
 */
export function onChange(listener) {
  list.addEventListener("change", listener);
}

/**
 * @param {Entry[]} shown
 * @returns {void}
 */
function show(shown) {
  entries = shown;
  list.replaceChildren(...entries.map(item));
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement}
 */
function item(entry) {
  const { name } = entry.file;
  const choices = Object.entries(ROLES).map(([role, label]) => new Option(label, role, false, role === entry.role));
  const role = make("select", { ariaLabel: `What ${name} holds` }, ...choices);
  role.onchange = () => (entry.role = /** @type {Role} */ (role.value));
  const close = make("button", { type: "button", ariaLabel: `Remove ${name}` }, "✕");
  close.onclick = () => {
    remove((other) => other === entry);
    list.dispatchEvent(new Event("change"));
  };
  return make("li", {}, role, make("span", { title: name }, name), close);
}
