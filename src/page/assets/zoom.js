// Choosing a span of time: by dragging across the chart, or with buttons.

import { make } from "./dom.js";

/**
 * @typedef {[from: number, until: number]} Interval
 * @typedef {(zoom: Interval | null) => void} Listener null stands for the whole plan
 *
 * @typedef {object} Axis
 * @property {{left: number, top: number, width: number, height: number}} plot in the chart's pixels
 * @property {Interval} shown
 * @property {Interval} whole
 */

/** A shorter drag is a click or a tap. */
const LEAST_DRAG_PX = 8;
/** Of the whole plan: three seconds of a year. */
const LEAST_SHARE = 1e-7;

/**
 * @param {Interval} whole
 * @param {() => Interval | null} current
 * @param {Listener} listener
 * @returns {{elements: HTMLElement[], refresh: () => void}}
 */
export function zoomButtons(whole, current, listener) {
  /** @type {[label: string, symbol: string, factor: number, shift: number][]} */
  const moves = [
    ["Zoom in", "+", 1 / 3, 0],
    ["Zoom out", "−", 3, 0],
    ["Earlier", "←", 1, -1 / 2],
    ["Later", "→", 1, 1 / 2],
    ["Reset zoom", "Reset", Infinity, 0],
  ];
  const buttons = moves.map(([label, symbol, factor, shift]) => {
    const target = () => {
      const [from, until] = current() ?? whole;
      return fitted((from + until) / 2 + shift * (until - from), factor * (until - from), whole);
    };
    const isAtEnd = () => {
      const [from, until] = current() ?? whole;
      const [nextFrom, nextUntil] = target() ?? whole;
      return Math.abs(nextFrom - from) + Math.abs(nextUntil - until) <= (until - from) / 1000;
    };
    const onclick = () => isAtEnd() || listener(target());
    return { element: make("button", { type: "button", ariaLabel: label, title: label, onclick }, symbol), isAtEnd };
  });
  // A button that was disabled outright would drop the keyboard's focus.
  const refresh = () => buttons.forEach(({ element, isAtEnd }) => (element.ariaDisabled = String(isAtEnd())));
  refresh();
  return { elements: buttons.map(({ element }) => element), refresh };
}

/**
 * @param {HTMLElement} frame holds the chart
 * @param {() => {axis: Axis, width: number}} current the chart as it was drawn
 * @param {Listener} listener
 * @returns {void}
 */
export function onDrag(frame, current, listener) {
  const selection = make("div", { className: "selection", hidden: true });
  frame.append(selection);
  /** @type {number | null} */
  let anchor = null;

  /**
   * Marks the plot from the anchor to the pointer.
   * @param {number} start
   * @param {PointerEvent} event
   * @returns {Interval | null} its times, unless it is too narrow to be meant
   */
  function select(start, { clientX }) {
    const { axis: { plot, shown }, width } = current();
    const box = frame.getBoundingClientRect();
    const scale = Math.min(1, box.width / width);
    const ends = [start, clientX].map((x) => Math.min(Math.max((x - box.left) / scale - plot.left, 0), plot.width));
    const [left, right] = [Math.min(...ends), Math.max(...ends)];
    const pixels = { left: plot.left + left, top: plot.top, width: right - left, height: plot.height };
    for (const [side, length] of Object.entries(pixels)) selection.style.setProperty(side, `${scale * length}px`);
    const time = (/** @type {number} */ x) => shown[0] + (x / plot.width) * (shown[1] - shown[0]);
    return right - left < LEAST_DRAG_PX ? null : [time(left), time(right)];
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    anchor = event.clientX;
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    selection.hidden = anchor === null || !select(anchor, event);
  });
  frame.addEventListener("pointerup", (event) => {
    const span = anchor === null ? null : select(anchor, event);
    if (span) listener(fitted((span[0] + span[1]) / 2, span[1] - span[0], current().axis.whole));
  });
  frame.addEventListener("lostpointercapture", () => {
    anchor = null;
    selection.hidden = true;
  });
}

/**
 * @param {number} middle
 * @param {number} length
 * @param {Interval} whole
 * @returns {Interval | null} moved to lie within the whole, or null if it is all of it
 */
function fitted(middle, length, [first, last]) {
  const kept = Math.max(length, LEAST_SHARE * (last - first));
  if (!(kept < 0.999 * (last - first))) return null;
  const from = Math.min(Math.max(middle - kept / 2, first), last - kept);
  return [from, from + kept];
}
