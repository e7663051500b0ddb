// Logs, job lists, power files and prices on the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { SLACKWATT_BINARY, click, downloaded, drop, edit, figures, jobNames, preemption, runCopiedCommand, setOption, settled, start } from "./harness.js";
import { JOB_LIST, LOG, POWER, PRICES, SAVING } from "./samples.js";

const open = await start();

const alert = (page) => page.getByRole("alert").textContent();
const roles = (page) => page.locator("#files select").evaluateAll((all) => all.map(({ value }) => value));
const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

test("a gzipped log dropped with prices and power shows its saving and notes", async (t) => {
  const page = await open(t);
  const files = { "a.csv": PRICES, [`it's "b";,.gz`]: gzipSync(LOG), "c.csv": POWER };
  await drop(page, files);
  assert.deepEqual(await figures(page), { Saving: SAVING, Bill: "2.00 EUR", Energy: "20 kWh", Proof: "Optimal" });
  const notes = page.getByRole("region", { name: "Notes" });
  assert.doesNotMatch(await notes.textContent(), /--/);
  await notes.getByRole("link", { name: "Deadline rule" }).click();
  assert.equal(await page.evaluate(() => document.activeElement.name), "deadline");
  assert.match(await page.locator("#options .hint").textContent(), /delay:/);

  const cwd = mkdtempSync(join(tmpdir(), "slackwatt-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  assert.equal((await runCopiedCommand(page, { cwd })).energy, 20_000 * 3600);
});

test("the page, its chart and the command line state one saving", async (t) => {
  const page = await open(t);
  await drop(page, Object.fromEntries(["sacct.txt", "power.csv", "prices.csv"].map((name) => [name, example(name)])));
  const flags = "solve sacct.txt --cost power.csv --prices prices.csv --no-preemption --format summary".split(" ");
  const summary = execFileSync(SLACKWATT_BINARY, flags, { cwd: new URL("../../examples", import.meta.url), stdio: "pipe" });
  const [, amount, share] = /^(.+ EUR) \((.+%)\)$/.exec((await figures(page)).Saving);
  for (const text of [String(summary), await page.getByRole("img", { name: /^Chart of/ }).ariaSnapshot()]) {
    assert.ok(text.includes(amount) && text.includes(share), text);
  }
  assert.doesNotMatch(await page.locator(".figures").textContent(), /This is the limit/);
  await click(page, "Preemption", "switch");
  assert.match(await page.locator(".figures").textContent(), /This is the limit/);
});

test("files may come one by one, in any order, and be picked or removed", async (t) => {
  const page = await open(t);
  await page.getByLabel("Example").selectOption("basic.json");
  await settled(page);
  await drop(page, { "prices.csv": PRICES });
  assert.match(await page.getByRole("status").textContent(), /^Now add the jobs/);
  await drop(page, { "log.txt": LOG });
  await page.locator("#chooser").setInputFiles({ name: "power.csv", mimeType: "text/csv", buffer: Buffer.from(POWER) });
  await settled(page);
  assert.equal((await figures(page)).Saving, SAVING);
  await click(page, "Remove prices.csv");
  assert.deepEqual(Object.keys(await figures(page)), ["Saving", "Energy", "Proof"]);
  await click(page, "Remove log.txt");
  assert.deepEqual(await figures(page), {});
});

test("a file is known by its content", async (t) => {
  const page = await open(t);
  const profiles = '{"fast": {"type": "table", "levels": [{"speed": 1, "power": 2}]}}';
  await drop(page, { a: gzipSync(PRICES), b: profiles, c: POWER, d: Buffer.from(`\ufeff${JOB_LIST}`, "utf16le") });
  assert.deepEqual(await page.locator("#files span").allTextContents(), ["d", "c", "b", "a"]);
  assert.deepEqual(await roles(page), ["file", "cost", "cost-profiles", "prices"]);
});

test("a wrong guess shows, and can be corrected", async (t) => {
  const page = await open(t);
  await drop(page, { "log.txt": LOG, "power.csv": POWER, "prices.csv": `# job id, deadline\n${PRICES}` });
  assert.match(await alert(page), /Both "log.txt" and "prices.csv"/);
  await page.getByLabel("What prices.csv holds").selectOption("Prices");
  await settled(page);
  assert.equal((await figures(page)).Saving, SAVING);
});

test("a message leads to the option that it asks for", async (t) => {
  const page = await open(t);
  await drop(page, { "jobs.csv": JOB_LIST });
  await page.getByRole("alert").getByRole("link", { name: "Machines" }).click();
  await page.keyboard.type("1\n");
  await settled(page);
  assert.equal((await figures(page)).Energy, "17");
  assert.match(await page.getByRole("region", { name: "Notes" }).textContent(), /colour/);

  await drop(page, { "jobs.csv": JOB_LIST.replace("4,blue", "-4,blue") });
  assert.match(await alert(page), /jobs\.csv: line 3, column 4 \(work\): must be/);
});

test("options go with their file, and can be put back", async (t) => {
  const page = await open(t);
  await drop(page, { log: LOG, prices: PRICES });
  await setOption(page, "Deadline rule", "delay:1h");
  await setOption(page, "Price column", "price");
  const values = () => Promise.all(["Deadline rule", "Price column"].map((label) => page.getByLabel(label, { exact: true }).inputValue()));
  await drop(page, { "next-log": LOG });
  assert.deepEqual(await values(), ["", "price"]);
  await click(page, "Put them back");
  assert.deepEqual(await values(), ["delay:1h", "price"]);

  // Either option would be refused now.
  await click(page, "Remove prices");
  assert.deepEqual(await jobNames(page), ["7"]);
  await drop(page, { "basic.json": example("basic.json") });
  assert.equal((await figures(page)).Energy, "12");
});

test("a log opens with a batch plan, and a job list with the exact one", async (t) => {
  const page = await open(t);
  for (const [files, isPreemptive] of [[{ "jobs.csv": JOB_LIST }, true], [{ log: LOG }, false]]) {
    await drop(page, files);
    assert.equal(await preemption(page).isChecked(), isPreemptive);
  }
  assert.equal(JSON.parse(await downloaded(page, "Download answer")).solver, "batch");
});

test("the switch lets idle machines sleep, and a site that does so already saves less", async (t) => {
  const page = await open(t);
  // One machine idles at 1 kW for the two hours between two jobs of 10 kWh, and sleeps at no cost.
  const log = `${LOG.replace("|2|", "|1|")}8|1772420400|1772420400|01:00:00|1|COMPLETED\n`;
  await drop(page, { log, power: "speed,power (W),time\nidle,1000,\noff,0,\nshutdown,0,0\nboot,0,0\n1,10000,\n" });
  assert.equal((await figures(page)).Energy, "22 kWh");
  await click(page, "Sleep", "switch");
  assert.deepEqual(await figures(page), { Saving: "2 kWh (9.1%)", Energy: "20 kWh", Proof: "Optimal" });
  assert.match(await page.locator(".figures").textContent(), /with hindsight.*from sleep alone/);
  assert.match(await page.locator(".picture").textContent(), /asleep/);
  await page.getByText("More options").click();
  await click(page, "Already sleeps", "checkbox");
  assert.match(await page.locator(".figures").textContent(), /Instead of 20\skWh/);
});

test("a machine may be a node", async (t) => {
  const page = await open(t);
  await drop(page, { log: LOG.replace("AllocCPUS", "NNodes|AllocCPUS").replace("|2|", "|1|2|"), power: POWER });
  assert.equal((await figures(page)).Energy, "20 kWh");
  await page.getByLabel("One machine per").selectOption("node");
  await settled(page);
  assert.equal((await figures(page)).Energy, "10 kWh");
});

test("prices of another year are replayed, and their column chosen", async (t) => {
  const page = await open(t);
  const hours = Array.from({ length: 24 }, (_, hour) => `2024-03-04T${String(hour).padStart(2, "0")}:00Z,${9 + (hour ** 2 % 17)},${hour === 1 ? 100 : 400}\n`);
  await drop(page, { log: LOG, power: POWER, prices: `time,North (EUR/MWh),South (EUR/MWh)\n${hours.join("")}` });
  assert.match(await alert(page), /Price column/);
  await setOption(page, "Price column", "south");
  await click(page, "Replay prices", "link");
  assert.equal((await figures(page)).Saving, SAVING);
});

test("a cap turns preemption off, and advice takes one click", async (t) => {
  const page = await open(t);
  await drop(page, { log: LOG, power: POWER });
  await click(page, "Preemption", "switch");
  await setOption(page, "Power cap", "50%");
  assert.ok(!(await preemption(page).isChecked()));
  await click(page, "On infeasible: drop", "link");
  assert.deepEqual(await page.getByRole("region", { name: "Dropped jobs" }).getByRole("rowheader").allTextContents(), ["7"]);
});

test("every usual option is one that the service has", async (t) => {
  const page = await open(t);
  assert.deepEqual(await page.locator("label:has([name]):not([title])").allTextContents(), []);
});

test("options apply on top of the editor's problem", async (t) => {
  const page = await open(t);
  const problem = '{"machines": 1, "jobs": [{"id": "a", "release": 0, "deadline": 2, "work": 4, "max_parallelism": 2}]}';
  await drop(page, { "problem.json.gz": gzipSync(problem) });
  await setOption(page, "Machines", "2");
  assert.equal((await figures(page)).Energy, "4");
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), problem);
  assert.equal((await runCopiedCommand(page)).energy, 4);
});

test("a job list may be pasted", async (t) => {
  const page = await open(t);
  await edit(page, JOB_LIST);
  await setOption(page, "Machines", "1");
  await preemption(page).uncheck();
  await settled(page);
  assert.equal((await figures(page)).Energy, "20");
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), JOB_LIST);
});

test("a converted problem can be saved, or edited in the files' place", async (t) => {
  const page = await open(t);
  await drop(page, { log: LOG, power: POWER, prices: PRICES });
  await page.getByText("The problem as JSON").click();
  await edit(page, (await downloaded(page, "Download the problem")).replace('"id":"7"', '"id":"mine"'));
  await click(page, "Solve");
  assert.deepEqual([await roles(page), await jobNames(page), (await figures(page)).Saving], [[], ["mine"], SAVING]);
});

test("a file that cannot be read says why, and its name stays text", async (t) => {
  const page = await open(t);
  await drop(page, { "<i id=injected>.gz": gzipSync(LOG).subarray(0, 30) });
  assert.match(await alert(page), /<i id=injected>\.gz: .*cut short/);
  await drop(page, { "book.xlsx": "PK\x03\x04" });
  assert.match(await alert(page), /save the sheet as CSV/);
});
