// The text of the problem, with notes drawn beside the fields they are about.

import { byId, make, reveal } from "./dom.js";
import { lineAt } from "./locate.js";

/** @import { Span } from "./locate.js" */

/** A text area becomes sluggish beyond this many characters. */
const LONGEST_EDITABLE = 500_000;
const PREVIEWED = 2000;

const area = byId("problem", HTMLTextAreaElement);
const marks = byId("marks", HTMLElement);

/** @type {{text: string, fileName?: string} | null} a problem that is too long to edit */
let held = null;

/** @returns {string} */
export function text() {
  return held?.text ?? area.value;
}

/** @returns {string} as much as the user can edit, and so be pointed to */
export function shownText() {
  return area.value;
}

/** @returns {string | undefined} the name of the file that is sent without being shown */
export function heldFileName() {
  return held?.fileName;
}

/**
 * @param {string} content
 * @param {string} [fileName] of a file with just this content
 * @returns {void}
 */
export function load(content, fileName) {
  held = content.length > LONGEST_EDITABLE ? { text: content, fileName } : null;
  area.value = held ? "" : content;
  area.placeholder = held ? `Too long to edit here, so solved as it is. It begins:\n${content.slice(0, PREVIEWED)}` : "";
  area.scrollTo(0, 0);
  mark([]);
}

/**
 * @param {() => void} listener called when the user changes the text
 * @returns {void}
 */
export function onEdit(listener) {
  area.addEventListener("input", () => {
    held = null;
    area.placeholder = "";
    mark([]);
    listener();
  });
  area.addEventListener("paste", (event) => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length <= LONGEST_EDITABLE) return;
    event.preventDefault();
    load(area.value.slice(0, area.selectionStart) + pasted + area.value.slice(area.selectionEnd));
    listener();
  });
}

/**
 * Marks each span, writes the notes after their lines, and scrolls to the first.
 * @param {{span: Span, note: string}[]} notes
 * @returns {void}
 */
export function mark(notes) {
  const sorted = notes.toSorted((a, b) => a.span.start - b.span.start);
  const byLine = Map.groupBy(sorted, ({ span }) => lineAt(area.value, span.start).number);
  marks.replaceChildren(...[...byLine.values()].map(markedLine));
  if (byLine.size > 0) scrollTo(sorted[0].span);
  alignMarks();
}

/**
 * Puts the cursor on `span`.
 * @param {Span} span
 * @returns {void}
 */
export function select(span) {
  reveal(area);
  area.setSelectionRange(span.start, span.end);
  scrollTo(span);
}

/**
 * @param {{span: Span, note: string}[]} notes of one line, from left to right
 * @returns {HTMLElement}
 */
function markedLine(notes) {
  const line = lineAt(area.value, notes[0].span.start);
  const copy = make("span");
  let done = line.start;
  for (const { span } of notes) {
    const [start, end] = [span.start, span.end].map((at) => Math.min(Math.max(at, done), line.end));
    copy.append(area.value.slice(done, start), make("mark", {}, area.value.slice(start, end)));
    done = end;
  }
  copy.append(area.value.slice(done, line.end));
  const row = make("div", { className: "marked" }, copy, make("em", {}, notes.map(({ note }) => note).join("; ")));
  row.style.top = `${(line.number - 1) * lineHeight()}px`;
  return row;
}

/**
 * @param {Span} span
 * @returns {void}
 */
function scrollTo(span) {
  const line = lineAt(area.value, span.start);
  const characterWidth = 0.6 * parseFloat(getComputedStyle(area).fontSize);
  const right = (span.end - line.start + 6) * characterWidth;
  area.scrollTo(right - area.clientWidth, line.number * lineHeight() - area.clientHeight / 2);
}

/** @returns {number} */
function lineHeight() {
  return parseFloat(getComputedStyle(area).lineHeight);
}

/** @returns {void} */
function alignMarks() {
  marks.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
  marks.style.width = `${area.scrollLeft + area.clientWidth}px`;
}

area.addEventListener("scroll", alignMarks);
new ResizeObserver(alignMarks).observe(area);
