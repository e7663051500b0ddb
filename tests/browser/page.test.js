import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, click, drop, edit, figures, jobNames, jobRow, preemption, runCopiedCommand, settled, solve, start, startService } from "./harness.js";

const TOKEN = "a-token-for-this-test";
// 4 units of work at speed 2 and 4 at speed 1/2 take 17; all at speed 2, they take 32.
const PROBLEM = `{
  "machines": 1,
  "cost": {"type": "power_law", "max_speed": 2},
  "jobs": [
    {"id": "loose", "release": 0, "deadline": 10, "work": 4},
    {"id": "it's $tight", "release": 4, "deadline": 6, "work": 4}
  ]
}`;

const open = await start();

const selection = (page) => page.evaluate(() => {
  const { value, selectionStart, selectionEnd } = document.activeElement;
  return value.slice(selectionStart, selectionEnd);
});

test("it opens with a solved example", async (t) => {
  const page = await open(t);
  assert.match((await figures(page)).Saving, /EUR/);
  assert.ok(!(await preemption(page).isChecked()));
  assert.ok(await page.getByRole("img", { name: /^Chart of/ }).isVisible());
});

test("every example gets an answer", async (t) => {
  const page = await open(t);
  const names = await page.locator("#example option:enabled").evaluateAll((options) => options.map(({ value }) => value));
  assert.ok(names.length > 1);
  for (const name of names) {
    await page.getByLabel("Example").selectOption(name);
    await settled(page);
    assert.equal((await jobNames(page)).length === 0, name === "infeasible.json", name);
    assert.equal(await page.getByRole("region", { name: "Dropped jobs" }).isVisible(), name === "drop.json", name);
  }
});

test("an edited problem shows its energy, saving, proof and jobs", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM);
  assert.deepEqual(await figures(page), { Saving: "15 (46.9%)", Energy: "17", Proof: "Optimal" });
  assert.deepEqual(await jobRow(page, "loose"), {
    Release: "0", Deadline: "10", Start: "0", Finish: "10", Speed: "0.5", "Machine time": "8", Energy: "1", "Time price": "0.25",
  });
  assert.equal((await runCopiedCommand(page)).energy, 17);
});

test("prices give a bill in the request's units", async (t) => {
  const page = await open(t);
  // 8 kWh at 100 EUR/MWh and 1 kWh at 400; at top speed, 8 kWh and 4 kWh.
  await solve(page, JSON.stringify({
    machines: 1,
    units: { time: "min", power: "kW", price: "EUR/MWh" },
    cost: { type: "power_law", max_speed: 2 },
    jobs: [{ id: "a", release: 0, deadline: 120, work: 180 }],
    energy_prices: [{ start: 0, end: 60, price: 100 }, { start: 60, end: 120, price: 400 }],
  }));
  assert.deepEqual(await figures(page), { Saving: "1.20 EUR (50.0%)", Bill: "1.20 EUR", Energy: "9 kWh", Proof: "Optimal" });
  const row = await jobRow(page, "a");
  assert.equal(row["Bill (EUR)"], "1.20");
  // A minute at its speed of 1.5 adds 1.5 units of work, at 3 kW each in the hour of 400 EUR/MWh.
  assert.equal(row["Work price (EUR/min)"], "0.03");
});

test("a plan that is not proved optimal says how near it is", async (t) => {
  const page = await open(t);
  // Unbroken, the loose job has half of its time.
  await solve(page, PROBLEM.replace("{", '{"preemption": false,'));
  assert.match((await figures(page)).Proof, /^Within [\d.]+%$/);
});

test("a search without a plan names the jobs and the reasons", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM.replace("{", '{"preemption": false,').replace('10, "work": 4', '10, "work": 12'));
  const unplaced = page.getByRole("list", { name: "Jobs not placed" });
  assert.match(await unplaced.textContent(), /^(loose|it's \$tight): \w+/);
  await unplaced.getByRole("button").first().click();
  assert.match(await selection(page), /^"id": /);
});

test("no text can end the copied command early", async (t) => {
  const page = await open(t);
  await edit(page, "{\nJSON\necho escaped");
  assert.equal((await runCopiedCommand(page)).code, "malformed_json");
});

test("errors stand beside their fields", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM.replace('"deadline": 10', '"deadline": -1').replace('6, "work": 4', '6, "work": 0'));
  assert.deepEqual(await page.locator(".marked mark").allTextContents(), ['"deadline": -1', '"work": 0']);
  const editor = await page.getByLabel("Problem as JSON").boundingBox();
  const note = await page.locator(".marked em").first().boundingBox();
  assert.equal(Math.floor((note.y + note.height / 2 - editor.y - 10) / 20) + 1, 5);
  assert.deepEqual(await figures(page), {});
  await page.getByRole("button", { name: "Line 6" }).click();
  assert.equal(await selection(page), '"work": 0');
});

test("broken JSON is marked on its line", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM.replace('"release": 4,', '"release": 4'));
  assert.match(await page.locator(".marked").textContent(), /tight/);
  await solve(page, PROBLEM);
  assert.equal(await page.locator(".marked, #refusal *").count(), 0);
});

test("a conflict names its jobs", async (t) => {
  const page = await open(t);
  await page.getByLabel("Example").selectOption("infeasible.json");
  await settled(page);
  const jobs = page.getByRole("list", { name: "Jobs in the conflict" }).getByRole("button");
  assert.deepEqual(await jobs.allTextContents(), ["payroll", "invoices", "thumbnails"]);
  await jobs.last().click();
  assert.equal(await selection(page), '"id": "thumbnails"');
});

test("names stay text", async (t) => {
  const page = await open(t);
  const name = "<b id=injected>x</b>";
  await solve(page, PROBLEM.replace("loose", name));
  assert.equal((await jobNames(page))[0], name);
  assert.equal(await page.locator("#injected").count(), 0);
  await solve(page, PROBLEM.replace("loose", name).replace('"deadline": 10', '"deadline": 1'));
  assert.ok((await page.getByRole("alert").textContent()).includes(name));
  assert.equal(await page.locator("#injected").count(), 0);
});

test("a dropped file is solved, in UTF-16 too", async (t) => {
  const page = await open(t);
  await drop(page, { "problem.json": Buffer.from(`\ufeff${PROBLEM}`, "utf16le") });
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), PROBLEM);
  assert.equal((await figures(page)).Energy, "17");
});

test("a long text is solved without entering the editor", async (t) => {
  const page = await open(t);
  await edit(page, "");
  await page.evaluate((text) => navigator.clipboard.writeText(text), PROBLEM + " ".repeat(600_000));
  await page.keyboard.press("ControlOrMeta+V");
  await click(page, "Solve");
  assert.equal((await figures(page)).Energy, "17");
  assert.equal(await page.getByLabel("Problem as JSON").inputValue(), "");
});

test("the switch for preemption and the problem's text follow each other", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM);
  for (const [wanted, energy] of [[false, "20"], [true, "17"]]) {
    await preemption(page).setChecked(wanted);
    await settled(page);
    assert.equal((await figures(page)).Energy, energy);
    assert.equal(JSON.parse(await page.getByLabel("Problem as JSON").inputValue()).preemption, wanted);
  }
  await edit(page, PROBLEM.replace("{", '{"preemption": false,'));
  assert.ok(!(await preemption(page).isChecked()));
});

test("when nothing is saved it says why", async (t) => {
  const page = await open(t);
  await solve(page, PROBLEM.replace('"deadline": 10', '"deadline": 2'));
  assert.equal((await figures(page)).Saving, "None");
  assert.match(await page.locator(".figures .hint").first().textContent(), /deadlines/);
});

test("it works by keyboard alone", async (t) => {
  const page = await open(t);
  for (const key of ["Tab", "Tab", "Tab", "End"]) await page.keyboard.press(key);
  await settled(page);
  for (let stops = 0; stops < 3; stops += 1) await page.keyboard.press("Tab");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(PROBLEM);
  await page.keyboard.press("Control+Enter");
  await settled(page);
  assert.equal((await figures(page)).Energy, "17");
  await page.getByRole("button", { name: "Copy curl command" }).press("Enter");
  await page.getByText("Copied.").waitFor();
});

for (const example of ["A Slurm log with prices", "A day on a small cluster", "Too much work: the conflict"]) {
  test(`"${example}" fits a narrow window`, async (t) => {
    const page = await open(t, { viewport: PHONE });
    await page.getByLabel("Example").selectOption(example);
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
  });
}

test("on a phone, the result comes into view", async (t) => {
  const page = await open(t, { viewport: PHONE });
  await solve(page, PROBLEM);
  const { y, height } = await page.locator(".figures").boundingBox();
  assert.ok(y >= 0 && y + height <= PHONE.height, `${y} + ${height}`);
});

for (const [colorScheme, isDark] of [["light", false], ["dark", true]]) {
  test(`the page and its chart follow a ${colorScheme} system`, async (t) => {
    const page = await open(t, { colorScheme });
    for (const part of ["header", "#form", ".picture", ".listing"]) {
      const brightness = await page.evaluate(async (base64) => {
        const picture = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]), { resizeWidth: 1, resizeHeight: 1, resizeQuality: "high" });
        const canvas = new OffscreenCanvas(1, 1).getContext("2d");
        canvas.drawImage(picture, 0, 0);
        return canvas.getImageData(0, 0, 1, 1).data[1];
      }, (await page.locator(part).screenshot()).toString("base64"));
      assert.equal(brightness < 128, isDark, part);
    }
  });
}

test("a slow solve shows its time, clears the old error, and can be cancelled", async (t) => {
  const page = await open(t);
  await solve(page, "{");
  assert.ok(await page.getByRole("alert").isVisible());
  // The request is never answered.
  await page.route("**/v1/solve", () => {}, { times: 1 });
  await edit(page, PROBLEM);
  await page.getByRole("button", { name: "Solve" }).click();
  await page.getByRole("timer").filter({ hasText: /^[1-9]\d* s$/ }).waitFor();
  assert.ok(await page.getByRole("alert").isHidden());
  const [request] = await Promise.all([page.waitForEvent("requestfailed"), page.getByRole("button", { name: "Cancel" }).click()]);
  assert.match(request.url(), /solve$/);
  assert.deepEqual([await page.getByRole("status").textContent(), await page.getByRole("timer").textContent()], ["Cancelled.", ""]);
  await click(page, "Solve");
  assert.equal((await figures(page)).Energy, "17");
});

test("the API reference shows the routes", async (t) => {
  const page = await open(t);
  await page.getByRole("link", { name: "API reference" }).click();
  await page.getByText("Find the least-energy schedule").click();
  await page.getByRole("button", { name: "Try it out" }).click();
  const [response] = await Promise.all([page.waitForResponse(/v1\/solve/), page.getByRole("button", { name: "Execute" }).click()]);
  assert.equal(response.status(), 200);
});

test("it asks for a token when one is set", async (t) => {
  const guarded = await startService({ SLACKWATT_TOKEN: TOKEN });
  t.after(guarded.stop);
  const page = await open(t, guarded);
  assert.match(await page.getByRole("alert").textContent(), /needs a token/);
  await page.keyboard.type("wrong\n");
  await page.getByText("did not accept").waitFor();
  await page.getByLabel("Token").fill(TOKEN);
  await click(page, "Solve");
  assert.match((await figures(page)).Saving, /EUR/);
  await solve(page, PROBLEM);
  assert.equal((await runCopiedCommand(page, { env: { SLACKWATT_TOKEN: TOKEN } })).energy, 17);
});

test("it says so when the service is gone", async (t) => {
  const shortLived = await startService();
  const page = await open(t, shortLived).finally(shortLived.stop);
  await solve(page, PROBLEM);
  assert.match(await page.getByRole("alert").textContent(), /request failed/);
});
