// Why there is no schedule: said in words, and marked in the problem's text.

import { byId, make } from "./dom.js";
import * as editor from "./editor.js";
import { lineAt, nearestSpan, spanAt, spansByPointer } from "./locate.js";
import { plain, prose } from "./prose.js";
import { figure } from "./units.js";

/** @import { Refusal } from "./api.js" */
/** @import { Span } from "./locate.js" */
/** @typedef {{span: Span | undefined, name: string, note: string}} Finding */

const MOST_JOBS_NAMED = 200;

/** @type {Record<string, string | undefined>} the options that may help, since a refusal speaks of fields */
const ADVICE = {
  infeasible: "Give more `machines`, let jobs end late with `on-infeasible=late`, or plan those that fit with `on-infeasible=drop`.",
  no_plan_found: "Search longer with `effort=10`, let jobs end late with `on-infeasible=late`, or plan the others with `on-infeasible=drop`.",
};

const panel = byId("refusal", HTMLElement);

/**
 * @param {Refusal} refusal
 * @returns {void}
 */
export function showRefusal(refusal) {
  const text = editor.shownText();
  /** @type {Finding[]} */
  let findings = [];
  panel.replaceChildren(make("h2", {}, refusal.title));
  if (refusal.errors) {
    findings = faults(refusal.errors, text);
    const isLocated = refusal.detail.startsWith(refusal.errors[0].message);
    panel.append(make("ul", { className: "faults" }, ...findings.map((fault) => faultItem(fault, text, isLocated))));
  } else {
    panel.append(make("p", {}, ...prose(refusal.detail, { asAdvice: true })));
  }
  if (refusal.conflict) {
    const { jobs } = refusal.conflict;
    findings = namedJobs(jobs.map((id) => ({ id, reason: "in the conflict" })), text);
    const names = findings.map(({ span, name }) => make("li", {}, jumpTo(span, name)));
    panel.append(make("ul", { ariaLabel: "Jobs in the conflict" }, ...names, ...others(jobs.length)));
  }
  if (refusal.unplaced) {
    findings = namedJobs(refusal.unplaced, text);
    const reasons = findings.map(({ span, name, note }) => make("li", {}, jumpTo(span, name), ": ", ...prose(note)));
    const list = { className: "faults", ariaLabel: "Jobs not placed" };
    panel.append(make("ul", list, ...reasons, ...others(refusal.unplaced.length)));
  }
  const advice = ADVICE[refusal.code ?? ""];
  if (advice) panel.append(make("p", {}, ...prose(advice, { asAdvice: true })));
  const place = refusal.code === "malformed_json" && text && /line (\d+),? column (\d+)/.exec(refusal.detail);
  if (place) {
    const span = spanAt(text, Number(place[1]), Number(place[2]));
    findings = [{ span, name: "", note: refusal.detail }];
    panel.append(jumpTo(span, place[0]));
  }
  editor.mark(findings.flatMap(({ span, note }) => (span ? [{ span, note: plain(note) }] : [])));
}

/** @returns {void} */
export function clearRefusal() {
  panel.replaceChildren();
  editor.mark([]);
}

/**
 * @param {{pointer: string, message: string}[]} errors
 * @param {string} text
 * @returns {Finding[]}
 */
function faults(errors, text) {
  const { spans } = parse(text);
  return errors.map(({ pointer, message }) => ({ span: nearestSpan(spans, pointer), name: pointer, note: message }));
}

/**
 * @param {{id: string, reason: string}[]} named
 * @param {string} text
 * @returns {Finding[]} for the first few
 */
function namedJobs(named, text) {
  const { spans, jobs } = parse(text);
  const positions = new Map(jobs.map((job, position) => [String(job?.id), position]));
  const first = named.slice(0, MOST_JOBS_NAMED);
  return first.map(({ id, reason }) => ({ span: spans.get(`/jobs/${positions.get(id)}/id`), name: id, note: reason }));
}

/**
 * @param {number} count
 * @returns {HTMLElement[]} an item for the jobs that are not named, if there are any
 */
function others(count) {
  return count > MOST_JOBS_NAMED ? [make("li", {}, `and ${figure(count - MOST_JOBS_NAMED)} more`)] : [];
}

/**
 * @param {string} text
 * @returns {{spans: Map<string, Span>, jobs: {id?: unknown}[]}} nothing for a text that is not JSON
 */
function parse(text) {
  try {
    const jobs = JSON.parse(text)?.jobs;
    return { spans: spansByPointer(text), jobs: Array.isArray(jobs) ? jobs : [] };
  } catch {
    return { spans: new Map(), jobs: [] };
  }
}

/**
 * @param {Finding} fault
 * @param {string} text
 * @param {boolean} isLocated
 * @returns {HTMLElement}
 */
function faultItem({ span, name, note }, text, isLocated) {
  const line = span ? [jumpTo(span, `Line ${lineAt(text, span.start).number}`), " "] : [];
  // A converted problem's faults name their place in the user's own file.
  const pointer = isLocated ? [] : [make("code", {}, name || "/"), " "];
  return make("li", {}, ...line, ...pointer, ...prose(note, { asAdvice: true }));
}

/**
 * @param {Span | undefined} span
 * @param {string} label
 * @returns {HTMLElement} a button that selects the span in the editor, if it is there
 */
function jumpTo(span, label) {
  if (!span) return make("span", {}, label);
  return make("button", { type: "button", className: "link", onclick: () => editor.select(span) }, label);
}
