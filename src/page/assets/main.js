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
import * as progress from "./progress.js";
import { clearRefusal, showRefusal } from "./refusal.js";

/** @import { Caller } from "./api.js" */
/** @typedef {(caller: Caller) => Promise<string | void>} Load opens files, and may say what to wait for */

const form = byId("form", HTMLFormElement);
const example = byId("example", HTMLSelectElement);
const chooser = byId("chooser", HTMLInputElement);
const preemption = byId("preemption", HTMLInputElement);
const sleep = byId("sleep", HTMLInputElement);
const tokenField = byId("token-field", HTMLElement);
const token = byId("token", HTMLInputElement);
const curl = byId("curl", HTMLElement);
const result = byId("result", HTMLElement);
const tables = byId("tables", HTMLElement);

/** @type {File[]} */
let exampleFiles = [];
/** @type {Load | undefined} kept until it is done, since it may have to wait for the token */
let pendingLoad;

/**
 * Converts if need be, solves and shows the outcome. A later call cancels this one.
 * @returns {Promise<boolean>} whether it came to an outcome
 */
async function run() {
  const signal = progress.begin("Reading…");
  const caller = { token: token.value.trim(), signal };
  outdate();
  clearRefusal();
  try {
    const awaited = await pendingLoad?.(caller);
    pendingLoad = undefined;
    inputs.clearLeftovers();
    inputs.showConverted("");
    if (awaited || (files.all().length > 0 && !files.has("file") && !editor.text().trim())) conclude(awaited || "Now add the jobs.");
    else await solveAndShow(caller);
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
  return !signal.aborted;
}

/**
 * Runs, and brings the outcome into view, since on a phone it lies below the form.
 * @returns {Promise<void>}
 */
async function runAndReveal() {
  if (!(await run())) return;
  if (!result.hasChildNodes()) byId("refusal", HTMLElement).scrollIntoView({ block: "nearest" });
  else if ((result.firstElementChild?.getBoundingClientRect().bottom ?? 0) > innerHeight) result.scrollIntoView();
}

/**
 * @param {Caller} caller
 * @returns {Promise<void>}
 */
async function solveAndShow(caller) {
  const conversion = inputs.conversion();
  const problem = conversion
    ? await convert(inputs.formOf(conversion), conversion.options, caller, showNotes)
    : { text: editor.text(), basis: "" };
  caller.signal.throwIfAborted();
  inputs.showConverted(problem.text);
  progress.say(preemption.checked ? "Solving…" : "Searching for a plan…");
  const plan = await solve(problem, caller);
  // The problem or another option may ask for sleep, while the switch does not.
  sleep.indeterminate = Boolean(plan.problem.sleep) && !sleep.checked;
  progress.say("Drawing…");
  const { card, metadata } = await chartCard(plan, result, caller);
  caller.signal.throwIfAborted();
  const overview = [figureCards(plan, metadata), card];
  conclude("Solved.", { overview, listings: jobTables(plan, metadata) });
}

/**
 * What is on show no longer answers the problem.
 * @returns {void}
 */
function outdate() {
  for (const section of [result, tables]) section.classList.add("stale");
  curl.hidden = true;
  sleep.indeterminate = false;
  showNotes([]);
}

/**
 * @param {string} message
 * @param {{overview: HTMLElement[], listings: HTMLElement[]}} cards
 * @returns {void}
 */
function conclude(message, { overview, listings } = { overview: [], listings: [] }) {
  result.replaceChildren(...overview);
  tables.replaceChildren(...listings);
  for (const section of [result, tables]) section.classList.remove("stale");
  progress.end(message);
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
    pendingLoad = undefined;
    showRefusal(refusal);
  }
}

/**
 * An example's value names its files, and may end in options as a query.
 * @type {Load}
 */
async function loadExample(caller) {
  const [names, query] = example.value.split("?");
  const fetched = names.split(" ").map(async (name) => {
    const response = await fetch(`assets/examples/${name}`, { signal: caller.signal });
    return new File([await response.blob()], name);
  });
  const opened = await Promise.all(fetched);
  await inputs.open(opened, caller, () => {
    exampleFiles = opened;
    inputs.clear();
    options.reset(new URLSearchParams(query));
  });
}

/**
 * All that an example brought gives way to the user's own jobs. Other files may be tried on it.
 * @param {File[]} opened
 * @returns {void}
 */
function openFiles(opened) {
  if (opened.length === 0) return;
  pendingLoad = async (caller) => {
    await inputs.open(opened, caller, (bringsJobs) => {
      if (!bringsJobs || !example.value) return;
      const ownFiles = files.all().filter(({ file }) => !exampleFiles.includes(file));
      inputs.clear();
      files.add(ownFiles);
      example.value = "";
    });
    return example.value && !files.has("file") ? "Now add the jobs, or press Solve to use the example's." : undefined;
  };
  runAndReveal();
}

/** @returns {Promise<void>} */
async function copyCurl() {
  const problem = { text: editor.text(), fileName: editor.heldFileName() };
  curl.textContent = curlCommand(problem, inputs.conversion(), !tokenField.hidden);
  curl.hidden = false;
  try {
    await navigator.clipboard.writeText(curl.textContent);
    progress.say("Copied.");
  } catch {
    // Browsers offer the clipboard only on HTTPS and on localhost.
    getSelection()?.selectAllChildren(curl);
    progress.say("Press Ctrl+C to copy.");
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  runAndReveal();
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runAndReveal();
});
editor.onEdit(() => {
  example.value = "";
  pendingLoad = undefined;
  inputs.edited();
  outdate();
  progress.abort("Ctrl+Enter solves.");
});
files.onChange(run);
options.onChange(({ name, value }) => {
  // Only a plan without preemption can keep a cap.
  if (name === "power-cap" && value && preemption.checked) preemption.click();
  else run();
});
preemption.addEventListener("change", () => {
  inputs.applyPreemption();
  run();
});
example.addEventListener("change", () => {
  pendingLoad = loadExample;
  runAndReveal();
});
byId("copy", HTMLElement).addEventListener("click", copyCurl);
byId("save", HTMLElement).addEventListener("click", () => download("problem.json", "application/json", editor.text()));
byId("open", HTMLElement).addEventListener("click", () => chooser.click());
chooser.addEventListener("change", () => {
  openFiles([...(chooser.files ?? [])]);
  // Otherwise choosing the same file again, after editing it, would do nothing.
  chooser.value = "";
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") openFiles([...event.dataTransfer.files]);
  });
}

pendingLoad = loadExample;
// Without the spec, the usual options are still there.
options.completeFromSpec().finally(run);
