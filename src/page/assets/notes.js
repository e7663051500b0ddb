// What the import skipped or assumed.

import { byId, make } from "./dom.js";
import { prose } from "./prose.js";

const panel = byId("notes", HTMLElement);

/**
 * @param {string[]} notes
 * @returns {void}
 */
export function showNotes(notes) {
  const items = notes.map((note) => make("li", {}, ...prose(note)));
  panel.replaceChildren(make("h2", {}, "How the files were read"), make("ul", {}, ...items));
  panel.hidden = notes.length === 0;
}
