// The chart of an answer, which the service draws anew for each width and span of time.

import { Refused, draw, refusalOf } from "./api.js";
import { make } from "./dom.js";
import { plain } from "./prose.js";
import { onDrag, zoomButtons } from "./zoom.js";

/** @import { Caller, Plan, Schedule } from "./api.js" */
/** @import { Scales } from "./units.js" */
/** @import { Axis, Interval } from "./zoom.js" */
/** @typedef {{amount: string, share: string | null, against: string, why: string | null}} Saving */
/** @typedef {Scales & Axis & {saving: Saving | null}} Metadata */

const [NARROWEST, WIDEST] = [320, 4000];
const BORDERS = 2;
const RESIZE_PAUSE_MS = 150;
const USAGE = "Drag across the chart to zoom.";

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
  let overview = drawn;
  /** @type {Interval | null} what was last asked for, so that quick clicks add up */
  let zoom = null;
  let drawing = new AbortController();

  const frame = make("div", { className: "picture" }, drawn.svg);
  const message = make("span", { className: "hint", ariaLive: "polite" }, USAGE);
  const buttons = zoomButtons(drawn.metadata.whole, () => zoom, show);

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
      const next = !zoom && overview.width === width ? overview : await picture(plan, width, zoom, { ...caller, signal });
      if (!zoom) overview = next;
      drawn.svg.replaceWith(next.svg);
      drawn = next;
      message.textContent = USAGE;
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

  const controls = make("div", { className: "row", role: "group", ariaLabel: "Zoom" }, ...buttons.elements, message);
  return { card: make("div", { className: "card chart" }, frame, controls), metadata: drawn.metadata };
}

/**
 * Sends only the segments that will show, and none if even those are more than the service takes.
 * @param {Plan} plan
 * @param {number} width
 * @param {Interval | null} zoom
 * @param {Caller} caller
 * @returns {Promise<{svg: Element, width: number, metadata: Metadata}>}
 */
async function picture({ problem, schedule, answer }, width, zoom, caller) {
  const view = new URLSearchParams({ width: String(width), ...(zoom && { zoom: zoom.join("..") }) });
  const text = await draw(problem, zoom ? answerWithin(schedule, zoom) : answer, view, caller).catch((error) => {
    // A server that refuses a body before its end may close the connection unheard.
    const mayBeTooLarge = error instanceof Refused ? error.refusal.code === "too_large" : error instanceof TypeError;
    if (!schedule.machines || !mayBeTooLarge) throw error;
    return draw(problem, JSON.stringify({ ...schedule, machines: undefined }), view, caller);
  });
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  return { svg, width, metadata: JSON.parse(svg.querySelector("metadata")?.textContent ?? "") };
}

/**
 * @param {Schedule} schedule
 * @param {Interval} zoom
 * @returns {string}
 */
function answerWithin(schedule, [from, until]) {
  const machines = schedule.machines?.map(({ id, segments }) => ({
    id,
    segments: segments.filter(({ start, end }) => end > from && start < until),
  }));
  return JSON.stringify({ ...schedule, machines, shadow_prices: undefined });
}
