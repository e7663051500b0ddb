// The service's messages as the page shows them: an option is named by its label, and leads to its control.

import { byId, make, reveal } from "./dom.js";
import { ROLES } from "./files.js";
import * as options from "./options.js";

/** A user's text in quotes, which stays as it is; a name in backticks; or a flag. */
const MARKED = /((?<!\w)"[^"]*"|`[^`]+`|(?<![\w-])--[a-z][a-z-]+)/;

/**
 * @param {string} message
 * @param {{asAdvice?: boolean}} use advice to set a switch or a value is followed with one click
 * @returns {(Node | string)[]}
 */
export function prose(message, { asAdvice = false } = {}) {
  return message.split(MARKED).map((piece, position) => {
    if (position % 2 === 0 || piece.startsWith('"')) return piece;
    if (piece.startsWith("--")) return link(piece.slice(2), asAdvice) ?? piece;
    return link(piece.slice(1, -1), asAdvice) ?? make("code", {}, piece.slice(1, -1));
  });
}

/**
 * @param {string} message
 * @returns {string} for where there is no room for markup
 */
export function plain(message) {
  return message.split(MARKED).map((piece) => piece.replace(/^`(.+)`$/, "$1")).join("");
}

/**
 * @param {string} parameter a name, or name=value
 * @param {boolean} asAdvice
 * @returns {HTMLElement | undefined} if the page has a control of that name
 */
function link(parameter, asAdvice) {
  const [name, value = ""] = parameter.split(/=(.*)/);
  if (name === "no-preemption" || name === "preemption: false") {
    const preemption = byId("preemption", HTMLInputElement);
    return anchor("Preemption off", () => (asAdvice && preemption.checked ? preemption.click() : preemption.focus()));
  }
  const role = Object.entries(ROLES).find(([key]) => key === name);
  if (role) return anchor(`${role[1]} file`, () => byId("open", HTMLElement).click());
  const control = options.control(name);
  if (!control) return undefined;
  const label = options.labelOf(name);
  return anchor(value ? `${label}: ${value}` : label, () => {
    reveal(control);
    if (asAdvice && (value || options.isSwitch(control))) options.choose(new URLSearchParams({ [name]: value }));
  });
}

/**
 * Unlike a button, a link flows with the text around it.
 * @param {string} label
 * @param {() => void} follow
 * @returns {HTMLElement}
 */
function anchor(label, follow) {
  const element = make("a", { href: "#options" }, label);
  element.addEventListener("click", (event) => {
    event.preventDefault();
    follow();
  });
  return element;
}
