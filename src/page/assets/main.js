// Ties the page's controls to the service.

import { convert, refusalOf, solve } from "./api.js";
import { chartCard } from "./chart.js";
import { curlCommand } from "./curl.js";
import { byId, download } from "./dom.js";
import * as editor from "./editor.js";
import { figureCards } from "./figures.js";
import * as files from "./files.js";
import * as inputs from "./inputs.js";
import { jobTables } from "./jobs.js";
import { showNotes } from "./notes.js";
import * as options from "./options.js";
import { clearRefusal, showRefusal } from "./refusal.js";

const form = byId("form", HTMLFormElement);
const example = byId("example", HTMLSelectElement);
const chooser = byId("chooser", HTMLInputElement);
const preemption = byId("preemption", HTMLInputElement);
const tokenField = byId("token-field", HTMLElement);
const token = byId("token", HTMLInputElement);
const status = byId("status", HTMLElement);
const curl = byId("curl", HTMLElement);
const result = byId("result", HTMLElement);
const tables = byId("tables", HTMLElement);

let running = new AbortController();
/** @type {File[]} */
let exampleFiles = [];

/**
 * Converts if need be, solves and shows the outcome. A later call cancels this one.
 * @param {(signal: AbortSignal) => Promise<string | void>} [load] comes first, and may say what to wait for
 * @returns {Promise<void>}
 */
async function run(load) {
  const signal = supersede("Reading…");
  const caller = { token: token.value.trim(), signal };
  try {
    const awaited = await load?.(signal);
    showNotes([]);
    inputs.showConverted("");
    if (awaited || (files.all().length > 0 && !files.has("file") && !editor.text().trim())) {
      return conclude(awaited || "Now add the jobs.");
    }
    const conversion = inputs.conversion();
    const problem = conversion ? await convert(inputs.formOf(conversion), conversion.options, caller, showNotes) : editor.text();
    signal.throwIfAborted();
    inputs.showConverted(problem);
    status.textContent = preemption.checked ? "Solving…" : "Searching for a plan…";
    const plan = await solve(problem, caller);
    status.textContent = "Drawing…";
    const { card, metadata } = await chartCard(plan, result, caller);
    signal.throwIfAborted();
    const overview = [figureCards(plan.schedule, metadata, metadata.saving), card];
    conclude("Solved.", { overview, listings: jobTables(problem, plan.schedule, metadata) });
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

/**
 * Gives up the request under way: what is on show no longer answers the problem.
 * @param {string} message
 * @returns {AbortSignal} for the next request
 */
function supersede(message) {
  running.abort();
  running = new AbortController();
  for (const section of [result, tables]) section.classList.add("stale");
  curl.hidden = true;
  status.textContent = message;
  return running.signal;
}

/**
 * @param {string} message
 * @param {{overview: HTMLElement[], listings: HTMLElement[]}} cards
 * @returns {void}
 */
function conclude(message, { overview, listings } = { overview: [], listings: [] }) {
  clearRefusal();
  result.replaceChildren(...overview);
  tables.replaceChildren(...listings);
  for (const section of [result, tables]) section.classList.remove("stale");
  status.textContent = message;
}

/**
 * @param {unknown} error
 * @returns {void}
 */
function fail(error) {
  conclude("Not solved.");
  const refusal = refusalOf(error);
  if (refusal.code === "unauthorized") {
    const detail = token.value ? "The service did not accept this token." : "Enter it below, then solve again.";
    showRefusal({ title: "This service needs a token", detail });
    tokenField.hidden = false;
    token.focus();
  } else {
    showRefusal(refusal);
  }
}

/**
 * An example's value names its files, and may end in options as a query.
 * @returns {Promise<void>}
 */
function runExample() {
  const [names, query] = example.value.split("?");
  return run(async (signal) => {
    const fetched = names.split(" ").map(async (name) => {
      const response = await fetch(`assets/examples/${name}`, { signal });
      return new File([await response.blob()], name);
    });
    const opened = await Promise.all(fetched);
    await inputs.open(opened, signal, () => {
      exampleFiles = opened;
      const wanted = new URLSearchParams(query);
      inputs.clear();
      options.reset(wanted);
      preemption.checked = !wanted.has("no-preemption");
    });
  });
}

/**
 * All that an example brought gives way to the user's own jobs. Other files may be tried on it.
 * @param {File[]} opened
 * @returns {Promise<void>}
 */
async function runFiles(opened) {
  if (opened.length === 0) return;
  await run(async (signal) => {
    await inputs.open(opened, signal, (bringsJobs) => {
      if (!bringsJobs || !example.value) return;
      files.remove(({ file }) => exampleFiles.includes(file));
      if (example.value.includes("?")) options.reset();
      preemption.checked = true;
      example.value = "";
    });
    return example.value && !files.has("file") ? "Now add the jobs, or press Solve to use the example's." : undefined;
  });
}

/** @returns {Promise<void>} */
async function copyCurl() {
  const problem = { text: editor.text(), fileName: editor.heldFileName() };
  curl.textContent = curlCommand(problem, inputs.conversion(), !tokenField.hidden);
  curl.hidden = false;
  try {
    await navigator.clipboard.writeText(curl.textContent);
    status.textContent = "Copied.";
  } catch {
    // Browsers offer the clipboard only on HTTPS and on localhost.
    getSelection()?.selectAllChildren(curl);
    status.textContent = "Press Ctrl+C to copy.";
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
editor.onEdit(() => {
  example.value = "";
  inputs.edited();
  showNotes([]);
  supersede("Ctrl+Enter solves.");
});
files.onChange(() => run());
options.onChange(({ name, value }) => {
  // Only a plan without preemption can keep a cap.
  if (name === "power-cap" && value && preemption.checked) preemption.click();
  else run();
});
preemption.addEventListener("change", () => {
  inputs.applyPreemption();
  run();
});
example.addEventListener("change", runExample);
byId("copy", HTMLElement).addEventListener("click", copyCurl);
byId("save", HTMLElement).addEventListener("click", () => download("problem.json", "application/json", editor.text()));
byId("open", HTMLElement).addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => {
  runFiles([...(chooser.files ?? [])]);
  // Otherwise choosing the same file again, after editing it, would do nothing.
  chooser.value = "";
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") runFiles([...event.dataTransfer.files]);
  });
}

// Without the spec, the usual options are still there.
options.completeFromSpec().finally(runExample);
