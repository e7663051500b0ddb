import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { dropFile, openPage, settled, solve, startBrowser, startService } from "./harness.js";

const TOKEN = "a-token-for-this-test";
const NARROW = { width: 360, height: 740 };
// 4 units of work at speed 2 and 4 at speed 1/2 take 17; all at speed 2, they take 32.
const PROBLEM = `{
  "machines": 1,
  "cost": {"type": "power_law", "max_speed": 2},
  "jobs": [
    {"id": "loose", "release": 0, "deadline": 10, "work": 4},
    {"id": "it's $tight", "release": 4, "deadline": 6, "work": 4}
  ]
}`;

const browser = await startBrowser();
const service = await startService();
const guarded = await startService({ SLACKWATT_TOKEN: TOKEN });
after(async () => {
  service.stop();
  guarded.stop();
  await browser.close();
});

const figures = (page) => page.locator(".figures .value").allTextContents();
const jobNames = (page) => page.getByRole("region", { name: "Jobs", exact: true }).getByRole("rowheader").allTextContents();
const selection = (page) => page.evaluate(() => {
  const { value, selectionStart, selectionEnd } = document.activeElement;
  return value.slice(selectionStart, selectionEnd);
});

async function runCopiedCommand(page, env = {}) {
  await page.getByRole("button", { name: "Copy curl command" }).click();
  await page.getByText("Copied.").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(!command.includes(TOKEN));
  return JSON.parse(execFileSync("sh", ["-c", command], { env: { PATH: process.env.PATH, ...env } }));
}

test("it opens with a solved example", async (t) => {
  const page = await openPage(t, browser, service.url);
  assert.equal((await figures(page))[2], "Optimal");
  assert.ok(await page.getByRole("img", { name: /^Schedule of/ }).isVisible());
});

test("every example gets an answer", async (t) => {
  const page = await openPage(t, browser, service.url);
  const names = await page.locator("option:enabled").evaluateAll((options) => options.map(({ value }) => value));
  assert.ok(names.length > 1);
  for (const name of names) {
    await page.getByLabel("Example").selectOption(name);
    await settled(page);
    assert.equal((await jobNames(page)).length === 0, name === "infeasible.json", name);
    assert.equal(await page.getByRole("region", { name: "Dropped jobs" }).isVisible(), name === "drop.json", name);
  }
});

test("an edited problem shows its energy, saving, proof and jobs", async (t) => {
  const page = await openPage(t, browser, service.url);
  await solve(page, PROBLEM);
  assert.deepEqual(await figures(page), ["17", "46.9%", "Optimal"]);
  assert.deepEqual(await page.getByRole("row", { name: "loose" }).getByRole("cell").allTextContents(), ["0.5", "0", "10", "8", "1", "0.25"]);
  assert.equal((await runCopiedCommand(page)).energy, 17);
});

test("prices give a bill in the request's units", async (t) => {
  const page = await openPage(t, browser, service.url);
  // 8 kWh at 100 EUR/MWh and 1 kWh at 400; at top speed, 8 kWh and 4 kWh.
  await solve(page, JSON.stringify({
    machines: 1,
    units: { time: "min", power: "kW", price: "EUR/MWh" },
    cost: { type: "power_law", max_speed: 2 },
    jobs: [{ id: "a", release: 0, deadline: 120, work: 180 }],
    energy_prices: [{ start: 0, end: 60, price: 100 }, { start: 60, end: 120, price: 400 }],
  }));
  assert.deepEqual(await figures(page), ["1.20 EUR", "9 kWh", "1.20 EUR", "Optimal"]);
  const column = await page.getByRole("columnheader").allTextContents().then((all) => all.indexOf("Bill (EUR)"));
  assert.equal(await page.getByRole("cell").nth(column - 1).textContent(), "1.20");
});

test("a plan that is not proved optimal says how near it is", async (t) => {
  const page = await openPage(t, browser, service.url);
  // Unbroken, the loose job has half of its time.
  await solve(page, PROBLEM.replace("{", '{"preemption": false,'));
  assert.match((await figures(page))[2], /^Within [\d.]+%$/);
});

test("a search without a plan names the jobs and the reasons", async (t) => {
  const page = await openPage(t, browser, service.url);
  await solve(page, PROBLEM.replace("{", '{"preemption": false,').replace('10, "work": 4', '10, "work": 12'));
  const unplaced = page.getByRole("list", { name: "Jobs not placed" });
  assert.match(await unplaced.textContent(), /^(loose|it's \$tight): \w+/);
  await unplaced.getByRole("button").first().click();
  assert.match(await selection(page), /^"id": /);
});

test("no text can end the copied command early", async (t) => {
  const page = await openPage(t, browser, service.url);
  await page.getByLabel("Problem as JSON").fill("{\nJSON\necho escaped");
  assert.equal((await runCopiedCommand(page)).code, "malformed_json");
});

test("errors stand beside their fields", async (t) => {
  const page = await openPage(t, browser, service.url);
  await solve(page, PROBLEM.replace('"deadline": 10', '"deadline": -1').replace('6, "work": 4', '6, "work": 0'));
  assert.deepEqual(await page.locator(".marked mark").allTextContents(), ['"deadline": -1', '"work": 0']);
  const editor = await page.getByLabel("Problem as JSON").boundingBox();
  const note = await page.locator(".marked em").first().boundingBox();
  assert.equal(Math.floor((note.y + note.height / 2 - editor.y - 10) / 20) + 1, 5);
  assert.deepEqual(await figures(page), []);
  await page.getByRole("button", { name: "Line 6" }).click();
  assert.equal(await selection(page), '"work": 0');
});

test("broken JSON is marked on its line", async (t) => {
  const page = await openPage(t, browser, service.url);
  await solve(page, PROBLEM.replace('"release": 4,', '"release": 4'));
  assert.match(await page.locator(".marked").textContent(), /tight/);
  await solve(page, PROBLEM);
  assert.equal(await page.locator(".marked, #refusal *").count(), 0);
});

test("a conflict names its jobs", async (t) => {
  const page = await openPage(t, browser, service.url);
  await page.getByLabel("Example").selectOption("infeasible.json");
  await settled(page);
  const jobs = page.getByRole("list", { name: "Jobs in the conflict" }).getByRole("button");
  assert.deepEqual(await jobs.allTextContents(), ["payroll", "invoices", "thumbnails"]);
  await jobs.last().click();
  assert.equal(await selection(page), '"id": "thumbnails"');
});

test("names stay text", async (t) => {
  const page = await openPage(t, browser, service.url);
  const name = "<b id=injected>x</b>";
  await solve(page, PROBLEM.replace("loose", name));
  assert.equal((await jobNames(page))[0], name);
  assert.equal(await page.locator("#injected").count(), 0);
  await solve(page, PROBLEM.replace("loose", name).replace('"deadline": 10', '"deadline": 1'));
  assert.ok((await page.getByRole("alert").textContent()).includes(name));
  assert.equal(await page.locator("#injected").count(), 0);
});

test("a dropped file is solved, in UTF-16 too", async (t) => {
  const page = await openPage(t, browser, service.url);
  await dropFile(page, "problem.json", Buffer.from(`\ufeff${PROBLEM}`, "utf16le"));
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), PROBLEM);
  assert.equal((await figures(page))[0], "17");
});

test("a long file stays out of the editor and its table grows on request", async (t) => {
  const page = await openPage(t, browser, service.url);
  const jobs = Array.from({ length: 12_000 }, (_, id) => ({ id, release: id, deadline: id + 4, work: 2 + (id % 3) }));
  const buffer = Buffer.from(JSON.stringify({ machines: 4, jobs }));
  await page.locator("#file").setInputFiles({ name: "long.json", mimeType: "application/json", buffer });
  await page.getByRole("button", { name: "Show more (11,900 left)" }).click();
  assert.equal((await jobNames(page)).length, 200);
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), "");
});

test("it works by keyboard alone", async (t) => {
  const page = await openPage(t, browser, service.url);
  for (let stops = 0; stops < 5; stops += 1) await page.keyboard.press("Tab");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(PROBLEM);
  await page.keyboard.press("Control+Enter");
  await settled(page);
  assert.equal((await figures(page))[0], "17");
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByText("Copied.").waitFor();
});

for (const example of ["cluster.json", "infeasible.json"]) {
  test(`${example} fits a narrow window`, async (t) => {
    const page = await openPage(t, browser, service.url, NARROW);
    await page.getByLabel("Example").selectOption(example);
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), NARROW.width);
  });
}

test("it asks for a token when one is set", async (t) => {
  const page = await openPage(t, browser, guarded.url);
  assert.match(await page.getByRole("alert").textContent(), /needs a token/);
  await page.keyboard.type("wrong\n");
  await page.getByText("did not accept").waitFor();
  await page.getByLabel("Token").fill(TOKEN);
  await solve(page, PROBLEM);
  assert.equal((await figures(page))[0], "17");
  assert.equal((await runCopiedCommand(page, { SLACKWATT_TOKEN: TOKEN })).energy, 17);
});

test("it says so when the service is gone", async (t) => {
  const shortLived = await startService();
  const page = await openPage(t, browser, shortLived.url).finally(shortLived.stop);
  await solve(page, PROBLEM);
  assert.match(await page.getByRole("alert").textContent(), /request failed/);
});
