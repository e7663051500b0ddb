// The calls to the service, and the parts of its answers that the page reads.

import { headOf } from "./text.js";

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
 * @property {number} [lateness]
 * @property {string} [label]
 *
 * @typedef {{job: string, start: number, end: number, speed: number, label?: string}} Segment
 * @typedef {{id: string, segments: Segment[], sleeps?: {start: number, end: number}[]}} Machine
 *
 * @typedef {{energy: number, energy_saved: number, energy_saved_by_sleep?: number,
 *   bill?: number, bill_saved?: number, bill_saved_by_sleep?: number}} AgainstHints
 *
 * @typedef {object} Summary
 * @property {AgainstHints} [against_hints]
 * @property {number} peak_power
 * @property {number} [sleeps]
 * @property {boolean} [stopped_early]
 *
 * @typedef {object} Schedule
 * @property {string} solver
 * @property {string} status
 * @property {number} energy
 * @property {number} idle_energy
 * @property {number} [bill]
 * @property {number} [idle_bill]
 * @property {number} lower_bound
 * @property {number} gap
 * @property {Job[]} jobs
 * @property {{id: string, reason: string}[]} [unscheduled]
 * @property {Machine[]} [machines]
 * @property {Summary} summary
 *
 * @typedef {object} Refusal
 * @property {string} title
 * @property {string} detail
 * @property {string} [code]
 * @property {{pointer: string, message: string}[]} [errors]
 * @property {{jobs: string[]}} [conflict]
 * @property {{id: string, reason: string}[]} [unplaced]
 *
 * @typedef {{id: string, release: number, deadline: number, hint?: {start: number, speed?: number}, after?: unknown}} ProblemJob
 * @typedef {{jobs: ProblemJob[], now?: number, sleep?: object}} Problem
 * @typedef {{text: string, basis: string}} Posed a problem as JSON, and what its conversion assumed
 * @typedef {{problem: Problem, basis: string, schedule: Schedule, answer: Blob}} Plan the answer is the schedule as it came
 * @typedef {"log" | "job-list" | "problem" | "cost" | "cost-profiles" | "prices"} Kind
 * @typedef {{name: string, description: string, schema: {type: string, enum?: string[]}}} Parameter
 * @typedef {{token: string, signal: AbortSignal}} Caller the token is empty for none
 */

const LARGEST_PLAIN_BODY = 1 << 14;
/** As much as the service looks at. */
const HEAD_BYTES = 1 << 16;

/** The service, or something in front of it, said no. */
export class Refused extends Error {
  /** @param {Refusal} refusal */
  constructor(refusal) {
    super(refusal.detail);
    this.refusal = refusal;
  }
}

/**
 * @param {File} file
 * @param {Caller} caller
 * @returns {Promise<Kind>} a guess at what the file holds
 */
export async function kindOf(file, caller) {
  const form = new FormData();
  form.set("file", await headOf(file, HEAD_BYTES), file.name);
  return (await accepted(await post("page/kind", form, caller))).json();
}

/**
 * @param {FormData} files
 * @param {URLSearchParams} options
 * @param {Caller} caller
 * @param {(notes: string[]) => void} onNotes called even if the files are refused
 * @returns {Promise<Posed>}
 */
export async function convert(files, options, caller, onNotes) {
  const response = await post(`v1/convert?${options}`, files, caller);
  onNotes(JSON.parse(response.headers.get("slackwatt-notes") ?? "[]"));
  await accepted(response, "The files could not be converted");
  return { text: await response.text(), basis: response.headers.get("slackwatt-basis") ?? "" };
}

/** @returns {Promise<Parameter[]>} the options of {@link convert} */
export async function convertParameters() {
  const spec = await (await accepted(await fetch("openapi.json"))).json();
  return spec.paths["/v1/convert"].post.parameters;
}

/**
 * @param {Posed} problem
 * @param {Caller} caller
 * @returns {Promise<Plan>}
 */
export async function solve({ text, basis }, caller) {
  const answer = await (await accepted(await post("v1/solve", text, caller))).blob();
  const schedule = await new Response(answer).json();
  caller.signal.throwIfAborted();
  return { problem: JSON.parse(text.trim(), idAsText), basis, answer, schedule };
}

/**
 * An answer gives every id as text, and one of many digits would not survive as a number.
 * @param {string} key
 * @param {unknown} value
 * @param {{source?: string}} [context] which older browsers lack
 * @returns {unknown}
 */
function idAsText(key, value, context) {
  if (key !== "id" || typeof value !== "number") return value;
  return Number.isSafeInteger(value) ? String(value) : (context?.source ?? String(value));
}

/**
 * @param {string} drawing
 * @param {URLSearchParams} view
 * @param {Caller} caller
 * @returns {Promise<string>} SVG
 */
export async function draw(drawing, view, caller) {
  return (await accepted(await post(`v1/draw?${view}`, drawing, caller))).text();
}

/**
 * @param {string} route
 * @param {string | FormData} content JSON or files
 * @param {Caller} caller
 * @returns {Promise<Response>}
 */
async function post(route, content, { token, signal }) {
  // A form has its bytes, and the boundary between them, only once it is a body.
  const encoded = new Response(content, typeof content === "string" ? { headers: { "content-type": "application/json" } } : {});
  const headers = new Headers(encoded.headers);
  if (token) headers.set("authorization", `Bearer ${token}`);
  let body = await encoded.blob();
  if (body.size > LARGEST_PLAIN_BODY) {
    headers.set("content-encoding", "gzip");
    body = await new Response(body.stream().pipeThrough(new CompressionStream("gzip"), { signal })).blob();
  }
  return fetch(route, { method: "POST", body, headers, signal });
}

/**
 * @param {Response} response
 * @param {string} [ifInvalid] a more telling title than the service's
 * @returns {Promise<Response>}
 */
async function accepted(response, ifInvalid) {
  if (response.ok) return response;
  if (response.headers.get("content-type")?.startsWith("application/problem+json")) {
    const refusal = await response.json();
    throw new Refused(ifInvalid && refusal.code === "invalid_request" ? { ...refusal, title: ifInvalid } : refusal);
  }
  throw new Refused({ title: "No answer", detail: `The server replied with status ${response.status}.` });
}

/**
 * @param {unknown} error whatever a call threw
 * @returns {Refusal}
 */
export function refusalOf(error) {
  if (error instanceof Refused) return error.refusal;
  const cause = error instanceof Error ? error.message : String(error);
  const detail = `The service cannot be reached, or a file is too large for it or has changed since it was opened (${cause}).`;
  return { title: "The request failed", detail };
}
