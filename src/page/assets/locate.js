// Where things are in a JSON text.

/** @typedef {{start: number, end: number}} Span */

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],]|[^\s{}[\],:"]+/g;

/**
 * The span of every value by its JSON Pointer, from its name to its first token's end.
 * @param {string} text valid JSON
 * @returns {Map<string, Span>}
 */
export function spansByPointer(text) {
  const spans = new Map();
  /** @type {{pointer: string, index: number | null}[]} the open containers; an object has no index */
  const open = [];
  /** @type {{key: string, start: number} | null} */
  let member = null;
  for (const { 0: token, index: start } of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (token === "}" || token === "]") {
      open.pop();
    } else if (token === ",") {
      if (parent && parent.index !== null) parent.index += 1;
    } else if (parent?.index === null && !member) {
      member = { key: JSON.parse(token).replaceAll("~", "~0").replaceAll("/", "~1"), start };
    } else {
      const pointer = parent ? `${parent.pointer}/${member ? member.key : parent.index}` : "";
      spans.set(pointer, { start: member?.start ?? start, end: start + token.length });
      member = null;
      if (token === "{" || token === "[") open.push({ pointer, index: token === "[" ? 0 : null });
    }
  }
  return spans;
}

/**
 * A field that is missing is shown at the object that lacks it.
 * @param {Map<string, Span>} spans
 * @param {string} pointer
 * @returns {Span | undefined}
 */
export function nearestSpan(spans, pointer) {
  const parent = pointer.slice(0, Math.max(0, pointer.lastIndexOf("/")));
  return spans.get(pointer) ?? (pointer ? nearestSpan(spans, parent) : undefined);
}

/**
 * @param {string} text
 * @param {number} line from 1
 * @param {number} column from 1
 * @returns {Span} the character there, or the last before it
 */
export function spanAt(text, line, column) {
  const lines = text.split("\n").slice(0, line);
  const end = lines.join("\n").length - Math.max(0, (lines.at(-1) ?? "").length - Math.max(column, 1));
  return { start: Math.max(0, end - 1), end };
}

/**
 * @param {string} text
 * @param {number} offset
 * @returns {Span & {number: number}} the line that holds `offset`, numbered from 1
 */
export function lineAt(text, offset) {
  const before = text.slice(0, offset).split("\n");
  const end = text.indexOf("\n", offset);
  return { number: before.length, start: offset - (before.at(-1) ?? "").length, end: end < 0 ? text.length : end };
}
