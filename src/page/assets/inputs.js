// What is to be solved: the editor's text or a file of jobs, with other files and options on top.

import { Refused, kindOf } from "./api.js";
import { byId } from "./dom.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as leftovers from "./leftovers.js";
import * as options from "./options.js";
import { textOf } from "./text.js";

/** @import { Caller, Kind } from "./api.js" */
/** @typedef {{parts: readonly files.Entry[], options: URLSearchParams}} Conversion */

/** Only a field can match: within a JSON string, the second quote would be escaped. */
const PREEMPTION = /("preemption"\s*:\s*)(true|false|null)/;

/** @type {Record<Kind, files.Role>} */
const ROLE_OF = { log: "file", "job-list": "file", problem: "file", cost: "cost", "cost-profiles": "cost-profiles", prices: "prices" };

const preemption = byId("preemption", HTMLInputElement);
const source = byId("source", HTMLDetailsElement);
const convertedHint = byId("converted", HTMLElement);

/** @type {string | undefined} the file that the jobs came from, which for a problem is not among the files */
let jobsName;

/** @returns {boolean} whether the jobs are in a file, or pasted as a table or a log */
function needsImport() {
  return files.has("file") || /^\s*[^\s{[/]/.test(editor.text());
}

/** @returns {void} */
export function clear() {
  files.remove(() => true);
  options.reset();
  leftovers.keep();
  jobsName = undefined;
  preemption.checked = true;
  convertedHint.hidden = true;
}

/**
 * Takes in files of any kind. A JSON problem goes to the editor, where its faults can be marked.
 * @param {File[]} opened
 * @param {Caller} caller
 * @param {(bringsJobs: boolean) => void} prepare called before anything changes
 * @returns {Promise<void>}
 */
export async function open(opened, caller, prepare) {
  const kinds = await Promise.all(opened.map((file) => kindOf(file, caller)));
  const entries = opened.map((file, position) => ({ file, role: ROLE_OF[kinds[position]] }));
  const jobFiles = entries.filter(({ role }) => role === "file").map(({ file }) => file);
  const mayEdit = jobFiles.length === 1 && kinds.includes("problem");
  const text = mayEdit ? await textOf(jobFiles[0]).catch(() => undefined) : undefined;
  caller.signal.throwIfAborted();
  prepare(jobFiles.length > 0);
  files.add(entries);
  if (jobFiles.length > 0 && jobFiles[0].name !== jobsName) {
    jobsName = jobFiles[0].name;
    // A log comes from a batch system, so it opens with a plan that one can run.
    preemption.checked = !kinds.includes("log");
  }
  if (text !== undefined) {
    files.remove(({ role }) => role === "file");
    // curl would send a gzipped file as it is, so only a plain one can stand for its text.
    editor.load(text, jobFiles[0].name.endsWith(".gz") ? undefined : jobFiles[0].name);
    adoptEditor();
  }
  if (jobFiles.length > 0) source.open = text !== undefined;
  if (files.all().length > 0) byId("options", HTMLDetailsElement).open = true;
}

/**
 * Clears the options that were given for a file that has gone.
 * @returns {void}
 */
export function clearLeftovers() {
  leftovers.clear({ ...Object.fromEntries(files.all().map(({ role, file }) => [role, file.name])), file: jobsName });
}

/**
 * Makes the editor's text the source of the jobs.
 * @returns {void}
 */
function adoptEditor() {
  convertedHint.hidden = true;
  if (!needsImport()) preemption.checked = PREEMPTION.exec(editor.text())?.[2] !== "false";
}

/**
 * An edited conversion already holds what the files and options said, so takes their place.
 * @returns {void}
 */
export function edited() {
  if (files.has("file")) clear();
  adoptEditor();
}

/**
 * Shows what a file of jobs was converted to, unless the jobs are the editor's own.
 * @param {string} problem empty while there is none
 * @returns {void}
 */
export function showConverted(problem) {
  if (!files.has("file") && convertedHint.hidden) return;
  editor.load(problem);
  convertedHint.hidden = !problem;
}

/**
 * Writes the switch into the editor's text. An import gets it as an option.
 * @returns {void}
 */
export function applyPreemption() {
  if (needsImport()) return;
  const text = editor.text();
  const insert = () => text.replace(/\{(\s*)/, `{$1"preemption": ${preemption.checked},$1`);
  editor.load(PREEMPTION.test(text) ? text.replace(PREEMPTION, `$1${preemption.checked}`) : insert());
}

/** @returns {Conversion | null} null if the editor's text is the whole problem */
export function conversion() {
  const [parts, query] = [files.all(), options.values()];
  if (needsImport() && !preemption.checked) query.set("no-preemption", "true");
  return needsImport() || parts.length > 0 || query.size > 0 ? { parts, options: query } : null;
}

/**
 * @param {Conversion} wanted
 * @returns {FormData}
 */
export function formOf({ parts }) {
  const form = new FormData();
  for (const { role, file } of parts) {
    const rival = form.get(role);
    if (rival instanceof File) {
      const detail = `Both "${rival.name}" and "${file.name}" are taken for ${files.ROLES[role]}. Say what each holds, or remove one.`;
      throw new Refused({ title: "Which file is which?", detail });
    }
    form.set(role, file);
  }
  if (!form.has("file")) form.set("file", new File([editor.text()], "the editor's text"));
  return form;
}
