// Starts the service and a browser for the tests.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

const { CHROMIUM, SCREENSHOTS } = process.env;
export const SLACKWATT_BINARY = resolve(process.env.SLACKWATT_BINARY);
export const PHONE = { width: 360, height: 740 };

export async function startService(env = {}) {
  const child = spawn(SLACKWATT_BINARY, ["--listen", "127.0.0.1:0"], { env, stdio: ["ignore", "ignore", "pipe"] });
  for await (const line of createInterface({ input: child.stderr })) {
    const address = /127\.0\.0\.1:\d+/.exec(line);
    if (!address) continue;
    child.stderr.resume();
    return { url: `http://${address[0]}/`, stop: () => child.kill("SIGKILL") };
  }
  throw new Error("the service did not start");
}

// A service and a browser that last for a file's tests, and a way to open the page in them.
export async function start() {
  const args = ["--disable-gpu", "--disable-quic", "--no-proxy-server"];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  const service = await startService();
  after(async () => {
    service.stop();
    await browser.close();
  });
  return (t, { url = service.url, ...settings } = {}) => openPage(t, browser, url, settings);
}

// Opens the page for one test, which fails on any script error, broken policy or outside request.
async function openPage(t, browser, url, { viewport = { width: 1200, height: 900 }, colorScheme }) {
  const context = await browser.newContext({ viewport, colorScheme, permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().replace(/^blob:/, "").startsWith(url) || faults.push(request.url()));
  t.after(async () => {
    if (SCREENSHOTS) await page.screenshot({ path: `${SCREENSHOTS}/${t.name.replaceAll(/\W+/g, "-")}.png`, fullPage: true });
    assert.doesNotMatch(await page.locator("#refusal, #notes, .figures").allTextContents().then(String), /`/);
    await context.close();
    assert.deepEqual(faults, []);
  });
  // The opening example is a search, which at full effort would hold up every test for seconds.
  await page.route("**/v1/convert?*", (route) => route.continue({ url: `${route.request().url()}&effort=0.01` }), { times: 1 });
  await page.goto(url);
  await settled(page);
  return page;
}

export function settled(page) {
  return page.getByRole("status").filter({ hasText: /solved\.$|^Now add/i }).waitFor();
}

export async function edit(page, problem) {
  if (await page.getByLabel("Problem as JSON").isHidden()) await page.getByText("The problem as JSON").click();
  await page.getByLabel("Problem as JSON").fill(problem);
}

export async function solve(page, problem) {
  await edit(page, problem);
  await page.getByRole("button", { name: "Solve" }).click();
  await settled(page);
}

// `files` maps names to contents.
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of encoded) transfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
    return transfer;
  }, Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]));
  await page.dispatchEvent("header", "drop", { dataTransfer });
  await settled(page);
}

export async function setOption(page, label, value) {
  await page.locator("#options").getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press("Tab");
  await settled(page);
}

export async function click(page, name, role = "button") {
  await page.getByRole(role, { name, exact: true }).first().click();
  await settled(page);
}

// The cards' values by their names.
export async function figures(page) {
  const [names, values] = await Promise.all(["dt", ".value"].map((part) => page.locator(`.figures ${part}`).allTextContents()));
  return Object.fromEntries(names.map((name, position) => [name, values[position]]));
}

export function jobNames(page) {
  return page.getByRole("region", { name: "Jobs", exact: true }).getByRole("rowheader").allTextContents();
}

// A job's cells by their headings.
export async function jobRow(page, id) {
  const table = page.getByRole("region", { name: "Jobs", exact: true });
  const headings = await table.getByRole("columnheader").allTextContents();
  const cells = await table.getByRole("row").filter({ has: page.getByRole("rowheader", { name: id, exact: true }) }).getByRole("cell").allTextContents();
  return Object.fromEntries(cells.map((cell, position) => [headings[position + 1], cell]));
}

export function preemption(page) {
  return page.getByRole("switch", { name: "Preemption" });
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: button }).click()]);
  return readFile(await download.path(), "utf8");
}

export async function runCopiedCommand(page, { env = {}, cwd } = {}) {
  await page.getByRole("button", { name: "Copy curl command" }).click();
  await page.getByText("Copied.").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(Object.values(env).every((secret) => !command.includes(secret)));
  return JSON.parse(execFileSync("sh", ["-c", command], { cwd, env: { PATH: process.env.PATH, ...env } }));
}
