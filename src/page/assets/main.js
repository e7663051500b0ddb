// Ties the page's controls to the service.

import { Refused, solve } from "./api.js";
import { curlCommand } from "./curl.js";
import { byId } from "./dom.js";
import * as editor from "./editor.js";
import { clearRefusal, showRefusal } from "./refusal.js";
import { scheduleCards } from "./schedule.js";

const form = byId("form", HTMLFormElement);
const example = byId("example", HTMLSelectElement);
const fileChooser = byId("file", HTMLInputElement);
const tokenField = byId("token-field", HTMLElement);
const token = byId("token", HTMLInputElement);
const status = byId("status", HTMLElement);
const curl = byId("curl", HTMLElement);
const result = byId("result", HTMLElement);

let running = new AbortController();

/**
 * Loads a problem if asked to, solves it and shows the outcome. A later call cancels this one.
 * @param {(signal: AbortSignal) => Promise<{content: string, name: string}>} [source]
 * @returns {Promise<void>}
 */
async function run(source) {
  const signal = supersede("Solving…");
  try {
    if (source) {
      const { content, name } = await source(signal);
      signal.throwIfAborted();
      editor.load(content, name);
    }
    const { schedule, chart } = await solve(editor.text(), token.value.trim(), signal);
    signal.throwIfAborted();
    clearRefusal();
    result.replaceChildren(...scheduleCards(schedule, chart));
    result.classList.remove("stale");
    status.textContent = "Solved.";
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
  result.classList.add("stale");
  curl.hidden = true;
  status.textContent = message;
  return running.signal;
}

/**
 * @param {unknown} error
 * @returns {void}
 */
function fail(error) {
  result.replaceChildren();
  status.textContent = "Not solved.";
  const refusal = error instanceof Refused ? error.refusal : { title: "The request failed", detail: String(error) };
  if (refusal.code === "unauthorized") {
    const detail = token.value ? "The service did not accept this token." : "Enter it below, then solve again.";
    showRefusal({ title: "This service needs a token", detail });
    tokenField.hidden = false;
    token.focus();
  } else {
    showRefusal(refusal);
  }
}

/** @returns {Promise<void>} */
function runExample() {
  const name = example.value;
  return run(async (signal) => ({ name, content: await (await fetch(`assets/examples/${name}`, { signal })).text() }));
}

/**
 * @param {File | undefined} file
 * @returns {Promise<void>}
 */
async function runFile(file) {
  if (!file) return;
  example.value = "";
  await run(async () => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
    return { name: file.name, content: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  });
}

/** @returns {Promise<void>} */
async function copyCurl() {
  const fileName = editor.heldFileName();
  const body = fileName ? { fileName } : { text: editor.text() };
  curl.textContent = curlCommand(new URL("v1/solve", location.href).href, body, !tokenField.hidden);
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
  supersede("Ctrl+Enter solves.");
});
example.addEventListener("change", runExample);
byId("copy", HTMLElement).addEventListener("click", copyCurl);
byId("open", HTMLElement).addEventListener("click", () => fileChooser.click());
fileChooser.addEventListener("change", () => {
  runFile(fileChooser.files?.[0]);
  // Otherwise choosing the same file again, after editing it, would do nothing.
  fileChooser.value = "";
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") runFile(event.dataTransfer.files[0]);
  });
}

runExample();
