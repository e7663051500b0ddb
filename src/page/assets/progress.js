// The request under way: what it is doing, for how long, and the button that cancels it.

import { byId } from "./dom.js";

const TICK_MS = 250;

const status = byId("status", HTMLElement);
const clock = byId("clock", HTMLElement);
const cancel = byId("cancel", HTMLElement);

let request = new AbortController();
let ticks = 0;

/**
 * Gives up the request under way, and starts the clock for the next one.
 * @param {string} message
 * @returns {AbortSignal} for the next request
 */
export function begin(message) {
  abort(message);
  request = new AbortController();
  const began = performance.now();
  // A quick request ends before the first tick, so the button never flashes.
  ticks = setInterval(() => {
    clock.textContent = `${Math.floor((performance.now() - began) / 1000)} s`;
    cancel.hidden = false;
  }, TICK_MS);
  return request.signal;
}

/**
 * @param {string} message
 * @returns {void}
 */
export function say(message) {
  status.textContent = message;
}

/**
 * Stops the clock. The request's signal lives on, since its chart may still be zoomed.
 * @param {string} message
 * @returns {void}
 */
export function end(message) {
  clearInterval(ticks);
  clock.textContent = "";
  if (document.activeElement === cancel) byId("solve", HTMLElement).focus();
  cancel.hidden = true;
  say(message);
}

/**
 * The service stops working on a request when its client hangs up.
 * @param {string} message
 * @returns {void}
 */
export function abort(message) {
  request.abort();
  end(message);
}

cancel.addEventListener("click", () => abort("Cancelled."));
