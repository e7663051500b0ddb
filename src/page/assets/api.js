// The calls to the service, and the parts of its answers that the page reads.

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {number} speed
 * @property {number} processing_time
 * @property {number} energy
 * @property {number} start
 * @property {number} finish
 * @property {number} time_price
 * @property {number} [bill]
 * @property {number} [work_price]
 * @property {string} [label]
 *
 * @typedef {object} Summary
 * @property {number} peak_power
 * @property {number} [savings]
 * @property {number} [energy_at_max_speed]
 * @property {number} [baseline_bill]
 * @property {boolean} [stopped_early]
 *
 * @typedef {object} Schedule
 * @property {string} status
 * @property {number} energy
 * @property {number} idle_energy
 * @property {number} [bill]
 * @property {number} [idle_bill]
 * @property {number} lower_bound
 * @property {number} gap
 * @property {Job[]} jobs
 * @property {{id: string, reason: string}[]} [unscheduled]
 * @property {Summary} summary
 *
 * @typedef {object} Refusal
 * @property {string} title
 * @property {string} detail
 * @property {string} [code]
 * @property {{pointer: string, message: string}[]} [errors]
 * @property {{jobs: string[]}} [conflict]
 * @property {{id: string, reason: string}[]} [unplaced]
 */

/** The service, or something in front of it, said no. */
export class Refused extends Error {
  /** @param {Refusal} refusal */
  constructor(refusal) {
    super(refusal.detail);
    this.refusal = refusal;
  }
}

/**
 * @param {string} problem
 * @param {string} token empty for none
 * @param {AbortSignal} signal
 * @returns {Promise<{schedule: Schedule, chart: string}>}
 */
export async function solve(problem, token, signal) {
  const headers = new Headers({ "content-type": "application/json" });
  if (token) headers.set("authorization", `Bearer ${token}`);
  const request = { method: "POST", body: problem, headers, signal };
  const schedule = await (await post("v1/solve", request)).json();
  const chart = await (await post("v1/gantt", request)).text();
  return { schedule, chart };
}

/**
 * @param {string} route
 * @param {RequestInit} request
 * @returns {Promise<Response>}
 */
async function post(route, request) {
  const response = await fetch(route, request);
  if (response.ok) return response;
  if (response.headers.get("content-type")?.startsWith("application/problem+json")) {
    throw new Refused(await response.json());
  }
  throw new Refused({ title: "No answer", detail: `The server replied with status ${response.status}.` });
}
