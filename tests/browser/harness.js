// Starts the service and a browser for the tests.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const { SLACKWATT_BINARY, CHROMIUM, SCREENSHOTS } = process.env;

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

export function startBrowser() {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
}

// Opens the page for one test, which fails on any script error, broken policy or outside request.
export async function openPage(t, browser, url, viewport = { width: 1200, height: 900 }) {
  const context = await browser.newContext({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  t.after(async () => {
    if (SCREENSHOTS) await page.screenshot({ path: `${SCREENSHOTS}/${t.name.replaceAll(/\W+/g, "-")}.png`, fullPage: true });
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

export function settled(page) {
  return page.getByRole("status").filter({ hasText: /solved\.$/i }).waitFor();
}

export async function solve(page, problem) {
  await page.getByLabel("Problem as JSON").fill(problem);
  await page.getByRole("button", { name: "Solve" }).click();
  await settled(page);
}

export async function dropFile(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(([name, base64]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    return transfer;
  }, [name, bytes.toString("base64")]);
  await page.dispatchEvent("header", "drop", { dataTransfer });
  await settled(page);
}
