// The chart of an answer, which the service draws anew for each width and span of time.

import { Refused, draw, refusalOf } from "./api.js";
import { download, make } from "./dom.js";
import { drawingOf, isCrowded, needsSegments } from "./drawing.js";
import { plain } from "./prose.js";
import { onDrag, zoomButtons } from "./zoom.js";

/** @import { Caller, Plan } from "./api.js" */
/** @import { Zoom } from "./drawing.js" */
/** @import { Scales } from "./units.js" */
/** @import { Axis, Interval } from "./zoom.js" */
/**
 * @typedef {object} Saving in the words of the chart and of the command line
 * @property {string} amount
 * @property {string | null} share
 * @property {string} against
 * @property {string | null} why
 * @property {boolean} hindsight
 * @property {string[]} parts
 * @property {string[]} caveats
 */
/** @typedef {Scales & Axis & {saving: Saving | null, overview: object}} Metadata */

const [NARROWEST, WIDEST] = [320, 4000];
const BORDERS = 2;
const RESIZE_PAUSE_MS = 150;

/**
 * @param {Plan} plan
 * @param {HTMLElement} container as wide as the card will be
 * @param {Caller} caller once its signal is aborted, the chart stays as it is
 * @returns {Promise<{card: HTMLElement, metadata: Metadata}>}
 */
export async function chartCard(plan, container, caller) {
  const fittingWidth = () => Math.min(Math.max(container.clientWidth - BORDERS, NARROWEST), WIDEST);
  let width = fittingWidth();
  let drawn = await picture(plan, width, null, caller);
  /** The whole plan is the slowest to draw, and the view that people return to. */
  let unzoomed = drawn;
  const { whole, overview } = drawn.metadata;
  /** @type {Interval | null} what was last asked for, so that quick clicks add up */
  let zoom = null;
  let drawing = new AbortController();

  const frame = make("div", { className: "picture" }, drawn.svg);
  const message = make("span", { className: "hint", ariaLive: "polite" }, usage(plan, null));
  const buttons = zoomButtons(whole, () => zoom, show);

  /**
   * @param {Interval | null} wanted
   * @returns {Promise<void>}
   */
  async function show(wanted) {
    if (caller.signal.aborted) return;
    drawing.abort();
    drawing = new AbortController();
    const signal = AbortSignal.any([drawing.signal, caller.signal]);
    [zoom, width] = [wanted, fittingWidth()];
    buttons.refresh();
    frame.ariaBusy = "true";
    message.textContent = "Drawing…";
    try {
      const view = wanted && { span: wanted, overview };
      const next = !view && unzoomed.width === width ? unzoomed : await picture(plan, width, view, { ...caller, signal });
      if (!view) unzoomed = next;
      drawn.svg.replaceWith(next.svg);
      drawn = next;
      message.textContent = usage(plan, view);
    } catch (error) {
      if (signal.aborted) return;
      message.textContent = plain(refusalOf(error).detail);
    }
    frame.ariaBusy = "false";
  }

  onDrag(frame, () => ({ axis: drawn.metadata, width: drawn.width }), show);
  let pause = 0;
  const resizes = new ResizeObserver(() => {
    clearTimeout(pause);
    pause = setTimeout(() => fittingWidth() === width || show(zoom), RESIZE_PAUSE_MS);
  });
  resizes.observe(container);
  caller.signal.addEventListener("abort", () => resizes.disconnect());

  const saveChart = () => download("chart.svg", "image/svg+xml", new XMLSerializer().serializeToString(drawn.svg));
  const saveAnswer = () => download("answer.json", "application/json", plan.answer);
  const controls = make(
    "div",
    { className: "row" },
    make("div", { className: "row", role: "group", ariaLabel: "Zoom" }, ...buttons.elements),
    message,
    make("button", { type: "button", onclick: saveChart }, "Download chart"),
    make("button", { type: "button", onclick: saveAnswer }, "Download answer"),
  );
  return { card: make("div", { className: "card chart" }, frame, controls), metadata: drawn.metadata };
}

/**
 * @param {Plan} plan
 * @param {Zoom | null} zoom
 * @returns {string}
 */
function usage(plan, zoom) {
  const hidesJobs = plan.schedule.machines && isCrowded(plan, zoom);
  return hidesJobs ? "Drag across the chart to zoom in and see single jobs." : "Drag across the chart to zoom.";
}

/**
 * Does without segments if those in view are more than the service takes.
 * @param {Plan} plan
 * @param {number} width
 * @param {Zoom | null} zoom
 * @param {Caller} caller
 * @returns {Promise<{svg: Element, width: number, metadata: Metadata}>}
 */
async function picture(plan, width, zoom, caller) {
  const view = new URLSearchParams({ width: String(width), basis: plan.basis });
  if (zoom) view.set("zoom", zoom.span.join(".."));
  const withSegments = needsSegments(plan, zoom);
  const text = await draw(drawingOf(plan, zoom, withSegments), view, caller).catch((error) => {
    // A server that refuses a body before its end may close the connection unheard.
    const mayBeTooLarge = error instanceof Refused ? error.refusal.code === "too_large" : error instanceof TypeError;
    if (!withSegments || !mayBeTooLarge) throw error;
    return draw(drawingOf(plan, zoom, false), view, caller);
  });
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  return { svg, width, metadata: JSON.parse(svg.querySelector("metadata")?.textContent ?? "") };
}
