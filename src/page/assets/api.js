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
 * @typedef {{job: string, start: number, end: number, speed: number, label?: string}} Segment
 *
 * @typedef {object} Summary
 * @property {{energy: number, energy_saved: number, bill?: number, bill_saved?: number}} [against_hints]
 * @property {number} peak_power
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
 * @property {{id: string, segments: Segment[]}[]} [machines]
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
 * @typedef {{problem: string, schedule: Schedule, answer: Blob}} Plan the answer is kept as it came, since writing it anew is slow
 * @typedef {{name: string, description: string, schema: {type: string, enum?: string[]}}} Parameter
 * @typedef {{token: string, signal: AbortSignal}} Caller the token is empty for none
 */

/** An answer that goes back to be drawn may have 100 MB, which only on this machine is faster sent than packed. */
const LARGEST_PLAIN_BODY = 1 << 20;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;

/** The service, or something in front of it, said no. */
export class Refused extends Error {
  /** @param {Refusal} refusal */
  constructor(refusal) {
    super(refusal.detail);
    this.refusal = refusal;
  }
}

/**
 * @param {FormData} files
 * @param {URLSearchParams} options
 * @param {Caller} caller
 * @param {(notes: string[]) => void} onNotes called even if the files are refused
 * @returns {Promise<string>} the problem
 */
export async function convert(files, options, caller, onNotes) {
  const response = await post(`v1/convert?${options}`, files, caller);
  onNotes(JSON.parse(response.headers.get("slackwatt-notes") ?? "[]"));
  return (await accepted(response, "The files could not be converted")).text();
}

/** @returns {Promise<Parameter[]>} the options of {@link convert} */
export async function convertParameters() {
  const spec = await (await accepted(await fetch("openapi.json"))).json();
  return spec.paths["/v1/convert"].post.parameters;
}

/**
 * @param {string} problem
 * @param {Caller} caller
 * @returns {Promise<Plan>}
 */
export async function solve(problem, caller) {
  const answer = await (await accepted(await post("v1/solve", new Blob([problem]), caller))).blob();
  const schedule = await new Response(answer).json();
  caller.signal.throwIfAborted();
  return { problem, answer, schedule };
}

/**
 * @param {string} problem
 * @param {Blob | string} answer
 * @param {URLSearchParams} view
 * @param {Caller} caller
 * @returns {Promise<string>} SVG
 */
export async function draw(problem, answer, view, caller) {
  const body = new Blob(['{"problem":', problem.trim(), ',"schedule":', answer, "}"]);
  return (await accepted(await post(`v1/draw?${view}`, body, caller))).text();
}

/**
 * @param {string} route
 * @param {Blob | FormData} body JSON or files
 * @param {Caller} caller
 * @returns {Promise<Response>}
 */
async function post(route, body, { token, signal }) {
  const headers = new Headers(body instanceof FormData ? {} : { "content-type": "application/json" });
  if (token) headers.set("authorization", `Bearer ${token}`);
  if (body instanceof Blob && body.size > LARGEST_PLAIN_BODY && !LOOPBACK.test(location.hostname)) {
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
