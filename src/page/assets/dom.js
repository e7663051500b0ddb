// Building the page. Strings only ever become text nodes, so nothing a user typed is read as HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Opens whatever hides a control, and puts the cursor in it.
 * @param {HTMLElement} control
 * @returns {void}
 */
export function reveal(control) {
  for (const details of document.querySelectorAll("details")) details.open ||= details.contains(control);
  control.focus();
}

/**
 * A region that scrolls sideways on a narrow window, by keyboard too.
 * @param {string} label
 * @param {Node} content
 * @returns {HTMLElement}
 */
export function scrolling(label, content) {
  return make("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: label }, content);
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
export function hint(text) {
  return make("p", { className: "hint" }, text);
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string | Blob} content
 * @returns {void}
 */
export function download(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  make("a", { href, download: name }).click();
  // Some browsers read it only after they have asked where to save it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
