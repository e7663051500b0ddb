// The chart and the table of jobs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { PHONE, click, downloaded, drop, figures, jobNames, jobRow, setOption, solve, start, startService } from "./harness.js";
import { LOG, POWER, PRICES } from "./samples.js";

const open = await start();

// From 0 to 90, with the most work in the first job.
const problemOf = (...ids) => JSON.stringify({
  machines: 1,
  jobs: ids.map((id, position) => ({ id, release: 0, deadline: 90, work: ids.length - position })),
});

async function chart(page) {
  await page.locator('.picture:not([aria-busy="true"])').waitFor();
  return JSON.parse(await page.locator(".picture metadata").textContent());
}

test("dragging and buttons zoom, and nothing is solved twice", async (t) => {
  const page = await open(t);
  const routes = [];
  page.on("request", (request) => routes.push(new URL(request.url()).pathname));
  await solve(page, problemOf("a", "b"));
  await page.locator(".picture").scrollIntoViewIfNeeded();
  const [{ plot }, box] = [await chart(page), await page.locator(".picture").boundingBox()];
  const at = (share) => [box.x + plot.left + share * plot.width, box.y + plot.top + 10];
  await page.mouse.move(...at(2 / 3));
  await page.mouse.down();
  await page.mouse.move(...at(1 / 3));
  await page.mouse.up();
  const shown = async () => (await chart(page)).shown.map(Math.round);
  assert.deepEqual(await shown(), [30, 60]);
  for (const [name, span] of [
    ["Zoom in", [40, 50]], ["Later", [45, 55]], ["Zoom out", [35, 65]], ["Earlier", [20, 50]], ["Reset zoom", [0, 90]],
  ]) {
    await page.getByRole("button", { name }).press("Enter");
    assert.deepEqual(await shown(), span, name);
  }
  assert.ok(await page.getByRole("button", { name: "Zoom out" }).isDisabled());
  assert.deepEqual(routes.filter((route) => route !== "/v1/draw"), ["/v1/solve"]);
});

test("the chart is drawn anew to fit a phone", async (t) => {
  const page = await open(t);
  await Promise.all([page.waitForResponse(/v1\/draw/), page.setViewportSize(PHONE)]);
  await chart(page);
  const svg = page.locator(".picture svg");
  const { width } = await svg.boundingBox();
  assert.ok(width < PHONE.width);
  assert.equal(Number(await svg.getAttribute("width")), width);
});

test("an answer too large to send back is drawn without its segments", async (t) => {
  const strict = await startService({ SLACKWATT_MAX_BODY_BYTES: "10000" });
  t.after(strict.stop);
  const page = await open(t, strict);
  await solve(page, '{"machines": 500, "jobs": [{"id": "a", "release": 0, "deadline": 1, "work": 500, "max_parallelism": 500}]}');
  assert.equal((await figures(page)).Energy, "500");
});

test("a large plan is sent gzipped, and for each view only what shows in it", async (t) => {
  const page = await open(t);
  const drawings = [];
  await page.route("**/v1/draw?*", (route) => {
    drawings.push(JSON.parse(gunzipSync(route.request().postDataBuffer())));
    return route.continue();
  });
  // Each job is hinted to run 20 later than it must, so the baseline at the view's start needs earlier jobs.
  const jobs = Array.from({ length: 3000 }, (_, id) => ({ id, release: id, deadline: id + 1, work: 1, hint: { start: id + 20 } }));
  const problem = { machines: 1, preemption: false, effort: 0.01, cost: { type: "table", levels: [{ speed: 1, power: 1 }] }, jobs };
  await drop(page, { "long.json": JSON.stringify(problem) });
  await page.getByRole("button", { name: "Zoom in" }).click();
  const { shown } = await chart(page);
  const [whole, zoomed] = drawings;
  assert.deepEqual([whole.schedule.jobs.length, whole.schedule.machines], [3000, undefined]);
  for (const sent of [zoomed.problem.jobs, zoomed.schedule.jobs, zoomed.schedule.machines[0].segments]) {
    assert.ok(sent.length > 1000 && sent.length < 1050, `${sent.length} of 3,000 for a third of the time`);
  }

  const picture = await downloaded(page, "Download chart");
  const schedule = JSON.parse(await downloaded(page, "Download answer"));
  const view = `width=${/width="(\d+)"/.exec(picture)[1]}&zoom=${shown.join("..")}`;
  const ofEverything = await fetch(new URL(`v1/draw?${view}`, page.url()), { method: "POST", body: JSON.stringify({ problem, schedule }) });
  const visible = (svg) => svg.slice(svg.indexOf("</metadata>"));
  assert.equal(visible(picture), visible(await ofEverything.text()));
});

test("an id of many digits is drawn", async (t) => {
  const page = await open(t);
  await solve(page, problemOf(0).replace('"id":0', '"id":9007199254740993'));
  assert.equal((await jobRow(page, "9007199254740993")).Deadline, "90");
});

test("advice lets a job end late, and the table says by how much", async (t) => {
  const page = await open(t);
  const jobs = [{ id: "slow", release: 0, deadline: 2, work: 5 }, { id: "quick", release: 8, deadline: 9, work: 1 }];
  await solve(page, JSON.stringify({ machines: 1, cost: { type: "power_law", max_speed: 1 }, jobs }));
  await click(page, "On infeasible: late", "link");
  assert.deepEqual([(await jobRow(page, "slow"))["Late by"], (await jobRow(page, "quick"))["Late by"]], ["3", ""]);
  assert.equal((await figures(page)).Late, "1 of 2 jobs");
});

test("a log's jobs have dates in the chart's zone, and their level", async (t) => {
  const page = await open(t);
  await drop(page, { log: LOG, power: POWER, prices: PRICES });
  await setOption(page, "Time zone", "Asia/Kolkata");
  const { Release, Deadline, Start, Level, "Machine time (h)": hours } = await jobRow(page, "7");
  assert.deepEqual([Release, Deadline, Start, Level, hours], ["2026-03-02 05:30:00", "2026-03-02 07:30:00", "2026-03-02 06:30:00", "turbo", "2"]);
  for (const card of [".chart", ".listing"]) assert.match(await page.locator(card).innerText(), /Asia\/Kolkata/);
  assert.match(await downloaded(page, "Download CSV"), /\n7,2026-03-02T06:30:00\+05:30,/);
});

test("a job that mixes levels names both", async (t) => {
  const page = await open(t);
  const levels = [{ speed: 1, power: 1, label: "1 GHz" }, { speed: 2, power: 8, label: "2 GHz" }];
  await solve(page, JSON.stringify({ machines: 1, cost: { type: "table", levels }, jobs: [{ id: "a", release: 0, deadline: 2, work: 3 }] }));
  assert.equal((await jobRow(page, "a")).Level, "1 to 2 GHz");
});

test("the table sorts by name and by number, and searches", async (t) => {
  const page = await open(t);
  await solve(page, problemOf("job10", "job9", "other"));
  for (const [name, order] of [["Job", "job9 job10 other"], ["Energy", "other job9 job10"], ["Energy", "job10 job9 other"]]) {
    await page.getByRole("button", { name, exact: true }).click();
    assert.equal((await jobNames(page)).join(" "), order);
  }
  await page.getByLabel("Search jobs").fill("JOB");
  assert.deepEqual(await jobNames(page), ["job10", "job9"]);
});

test("the download keeps names as text", async (t) => {
  const page = await open(t);
  await solve(page, problemOf("=1+1", " @a", 'b,"c"', "d;-e"));
  const lines = (await downloaded(page, "Download CSV")).trim().split("\r\n");
  assert.deepEqual(lines.slice(1).map((line) => line.replace(/(,[\d.e-]+)+$/, "")), ["'=1+1", "' @a", '"b,""c"""', '"d;-e"']);
});

test("30,000 jobs stay out of the editor, and all are sorted, searched and saved", async (t) => {
  const page = await open(t);
  const jobs = Array.from({ length: 30_000 }, (_, id) => ({ id, release: id, deadline: id + 1, work: 1 }));
  await drop(page, { "long.json": JSON.stringify({ machines: 1, jobs }) });
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), "");
  await page.getByRole("button", { name: "Show more (29,980 left)" }).click();
  assert.equal((await jobNames(page)).length, 220);
  await page.getByRole("button", { name: "Deadline", exact: true }).dblclick();
  assert.equal((await jobNames(page))[0], "29999");
  assert.equal((await downloaded(page, "Download CSV")).trim().split("\n").length, 30_001);
  await page.getByLabel("Search jobs").fill("2345");
  assert.equal((await jobNames(page)).length, 13);
});
