// The options of a conversion. The usual ones are in the page's HTML, and the spec supplies the rest.

import { convertParameters } from "./api.js";
import { byId, hint, make } from "./dom.js";

/** @import { Parameter } from "./api.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

const form = byId("form", HTMLFormElement);
const panel = byId("options", HTMLDetailsElement);
const summary = /** @type {HTMLElement} */ (panel.querySelector("summary"));
const help = hint("");

/** @returns {Control[]} */
function controls() {
  return [.../** @type {NodeListOf<Control>} */ (form.querySelectorAll("[name]"))];
}

/**
 * @param {string} name
 * @returns {Control | undefined}
 */
export function control(name) {
  return controls().find((candidate) => candidate.name === name);
}

/**
 * @param {string} name
 * @returns {string} what the page calls the option
 */
export function labelOf(name) {
  return control(name)?.closest("label")?.querySelector("span")?.textContent ?? name;
}

/**
 * @param {Control} candidate
 * @returns {candidate is HTMLInputElement & {type: "checkbox"}}
 */
export function isSwitch(candidate) {
  return candidate.type === "checkbox";
}

/** @returns {URLSearchParams} those that are set */
export function values() {
  const all = controls().map((each) => [each.name, isSwitch(each) ? (each.checked ? "true" : "") : each.value.trim()]);
  return new URLSearchParams(all.filter(([, value]) => value));
}

/**
 * Sets these options, and clears all others.
 * @param {URLSearchParams} wanted
 * @returns {void}
 */
export function reset(wanted = new URLSearchParams()) {
  for (const each of controls()) {
    if (isSwitch(each)) each.checked = wanted.has(each.name);
    else each.value = wanted.get(each.name) ?? "";
  }
  count();
}

/**
 * Sets these options as the user would, and leaves the others as they are.
 * @param {URLSearchParams} chosen
 * @returns {void}
 */
export function choose(chosen) {
  reset(new URLSearchParams([...chosen, ...values()]));
  for (const name of chosen.keys()) control(name)?.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * @param {(changed: Control) => void} listener
 * @returns {void}
 */
export function onChange(listener) {
  form.addEventListener("change", ({ target }) => {
    const changed = controls().find((each) => each === target);
    if (changed) listener(changed);
    count();
  });
}

/** @returns {Promise<void>} */
export async function completeFromSpec() {
  byId("zones", HTMLElement).append(...["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone)));
  for (const parameter of await convertParameters()) {
    // That one has the switch beside the Solve button.
    if (parameter.name === "no-preemption") continue;
    if (!control(parameter.name)) byId("more-options", HTMLElement).append(field(parameter));
    control(parameter.name)?.closest("label")?.setAttribute("title", parameter.description.replaceAll("`", ""));
  }
}

/**
 * An option that is set must show even while the panel is shut.
 * @returns {void}
 */
function count() {
  const size = [...values().keys()].filter((name) => panel.contains(control(name) ?? null)).length;
  summary.textContent = size > 0 ? `Options (${size} set)` : "Options";
}

/**
 * @param {Parameter} parameter
 * @returns {HTMLElement}
 */
function field({ name, schema }) {
  const label = make("span", {}, name[0].toUpperCase() + name.slice(1).replaceAll("-", " "));
  if (schema.type === "boolean") return make("label", { className: "check" }, make("input", { name, type: "checkbox" }), label);
  const choices = schema.enum && ["", ...schema.enum].map((choice) => new Option(choice));
  return make("label", {}, label, choices ? make("select", { name }, ...choices) : make("input", { name }));
}

// A touch screen shows no tooltips. For a switch, the help would move it from under the pointer.
panel.addEventListener("focusin", ({ target }) => {
  const label = controls().find((each) => each === target && !isSwitch(each))?.closest("label");
  if (!label) return;
  help.textContent = label.title.replaceAll("\n\n", "\n");
  label.after(help);
});
