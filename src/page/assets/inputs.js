// What is to be solved: the editor's text or a file of jobs, with other files and options on top.

import { Refused } from "./api.js";
import { byId } from "./dom.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as options from "./options.js";
import { kindOf, textOf } from "./sniff.js";

/** @typedef {{parts: readonly files.Entry[], options: URLSearchParams}} Conversion */

/** Only a field can match: within a JSON string, the second quote would be escaped. */
const PREEMPTION = /("preemption"\s*:\s*)(true|false|null)/;

const preemption = byId("preemption", HTMLInputElement);
const source = byId("source", HTMLDetailsElement);
const convertedHint = byId("converted", HTMLElement);

/** @returns {boolean} whether the jobs are in a file, or pasted as a table or a log */
function needsImport() {
  return files.has("file") || /^\s*[^\s{[/]/.test(editor.text());
}

/** @returns {void} */
export function clear() {
  files.remove(() => true);
  options.reset();
  preemption.checked = true;
  convertedHint.hidden = true;
}

/**
 * Takes in files of any kind. A JSON problem goes to the editor, where its faults can be marked.
 * @param {File[]} opened
 * @param {AbortSignal} signal
 * @param {(bringsJobs: boolean) => void} prepare called before anything changes
 * @returns {Promise<void>}
 */
export async function open(opened, signal, prepare) {
  const kinds = await Promise.all(opened.map(kindOf));
  const jobFiles = opened.filter((_, position) => kinds[position] === "file" || kinds[position] === "problem");
  const mayEdit = jobFiles.length === 1 && kinds.includes("problem");
  const text = mayEdit ? await textOf(jobFiles[0]).catch(() => undefined) : undefined;
  signal.throwIfAborted();
  prepare(jobFiles.length > 0);
  const entries = kinds.map((kind, position) => ({ file: opened[position], role: kind === "problem" ? "file" : kind }));
  files.add(entries);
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
