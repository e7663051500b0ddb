// Options are given for a file. When that file goes they are cleared, and one click puts them back.

import { byId, make } from "./dom.js";
import * as options from "./options.js";

/** @import { Role } from "./files.js" */
/** @typedef {Partial<Record<Role, string>>} FileNames */

/** @type {[Role, RegExp][]} all other options are for the jobs, and so are these while their file is missing */
const OWNERS = [
  ["prices", /price|^fill-holes$/],
  ["cost", /^(idle-power|power-unit|frequency-sensitivity)$/],
];

const notice = byId("cleared", HTMLElement);

/** @type {FileNames} the files that the present options were given for */
let known = {};

/**
 * Takes the present options to be meant for whatever files come next.
 * @returns {void}
 */
export function keep() {
  known = {};
}

/**
 * A file that comes again under its name keeps its options, since it was most likely corrected.
 * @param {FileNames} names of the files as they are now
 * @returns {void}
 */
export function clear(names) {
  const [kept, cleared] = [new URLSearchParams(), new URLSearchParams()];
  for (const [option, value] of options.values()) {
    const owner = OWNERS.find(([role, pattern]) => known[role] && pattern.test(option))?.[0] ?? "file";
    const hasGone = known[owner] !== undefined && known[owner] !== names[owner];
    (hasGone ? cleared : kept).set(option, value);
  }
  known = names;
  notice.hidden = cleared.size === 0;
  if (cleared.size === 0) return;
  options.reset(kept);
  const restore = make("button", { type: "button", className: "link", onclick: () => options.choose(cleared) }, "Put them back");
  notice.replaceChildren(`Cleared with the earlier file: ${[...cleared.keys()].map(options.labelOf).join(", ")}. `, restore);
}
