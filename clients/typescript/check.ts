// Calls the service at the URL given through the types that openapi-typescript generates.

import assert from "node:assert/strict";
import createClient from "openapi-fetch";
import type { Job, Machines, Problem, paths } from "./slackwatt.js";

const client = createClient<paths>({ baseUrl: process.argv[2] });

/** Three jobs that each have their window to themselves, and draw 2, 20 and 10. */
function everyCostType(machines: Machines): Problem {
  const terms = [{ coefficient: 1, exponent: 1 }, { coefficient: 1, exponent: 3 }];
  const levels = [{ speed: 1, power: 1 }, { speed: 3, power: 9 }];
  return {
    machines,
    cost: { type: "power_law", exponent: 2 },
    cost_profiles: { curve: { type: "polynomial", terms } },
    jobs: [
      { id: "a", release: 0, deadline: 2, work: 2 },
      { id: "b", release: 2, deadline: 4, work: 4, cost_profile: "curve" },
      { id: "c", release: 4, deadline: 6, work: 4, cost: { type: "table", levels } },
    ],
  };
}

function assertClose(actual: number | undefined, expected: number): void {
  assert.ok(Math.abs((actual ?? NaN) - expected) <= 1e-9 * expected, `got ${String(actual)}`);
}

async function checkSolves(problem: Problem, ids: string[]): Promise<void> {
  const { data: schedule, error } = await client.POST("/v1/solve", { body: problem });
  assert.ok(schedule?.machines, error?.detail);
  assertClose(schedule.energy, 32);
  assert.deepEqual(schedule.machines.map((machine) => machine.id), ids);

  const body = { problem, machines: schedule.machines };
  const { data: verdict } = await client.POST("/v1/verify", { body });
  assert.ok(verdict?.valid);
}

async function checkConflict(): Promise<void> {
  const body: Problem = {
    machines: 1,
    cost: { type: "power_law", max_speed: 1 },
    jobs: [{ id: "late", release: 0, deadline: 4, work: 5 }],
  };
  const { error } = await client.POST("/v1/solve", { body });
  assert.ok(error?.code === "infeasible" && error.conflict);
  assert.deepEqual(error.conflict.jobs, ["late"]);
  assertClose(error.conflict.speedup_needed, 1.25);
}

async function checkPrices(): Promise<void> {
  const body: Problem = {
    machines: 1,
    jobs: [{ id: "a", release: 0, deadline: 2, work: 3 }],
    energy_prices: [{ start: 0, end: 1, price: 1 }, { start: 1, end: 2, price: 4 }],
    units: { time: "h", power: "kW", price: "EUR/kWh" },
  };
  const { data: schedule, error } = await client.POST("/v1/solve", { body });
  assert.ok(schedule?.status === "optimal", error?.detail);
  assertClose(schedule.bill, 12);
  assertClose(schedule.jobs[0]?.work_price, 12);
}

/** A running job holds both machines until time 2, and a cap stops all work from 2 to 3. */
function batch(second: Job): Problem {
  const running = { speed: 1, machines: ["0", "1"] };
  return {
    machines: 2,
    preemption: false,
    cost: { type: "table", levels: [{ speed: 1, power: 1, label: "1800000" }] },
    power_caps: [{ start: 2, end: 3, power: 0 }],
    jobs: [{ id: "a", release: 0, deadline: 9, work: 4, max_parallelism: 2, running }, second],
  };
}

async function checkBatch(): Promise<void> {
  const problem = batch({ id: "b", release: 0, deadline: 4, work: 1, hint: { start: 3 } });
  const { data: schedule } = await client.POST("/v1/solve", { body: problem });
  assert.ok(schedule?.solver === "batch" && schedule.machines);
  assert.deepEqual(schedule.jobs.map((job) => [job.start, job.label]), [[0, "1800000"], [3, "1800000"]]);

  const body = { problem, machines: schedule.machines };
  const { data: verdict } = await client.POST("/v1/verify", { body });
  assert.ok(verdict?.valid);

  const crowded = batch({ id: "b", release: 0, deadline: 3, work: 1 });
  const { error } = await client.POST("/v1/solve", { body: crowded });
  assert.ok(error?.code === "no_plan_found");
  assert.deepEqual(error.unplaced?.map((job) => job.id), ["b"]);
}

/** At time 1 a job runs until 2, past its deadline. Its follower is promised time 8. */
async function checkLive(): Promise<void> {
  const problem: Problem = {
    now: 1,
    machines: [{ id: "on" }, { id: "off", asleep: true }],
    preemption: false,
    on_infeasible: "late",
    min_gain: 100,
    cost: { type: "table", levels: [{ speed: 1, power: 4 }] },
    idle_power: 2,
    sleep: { power: 0, up: { time: 1, power: 3 } },
    units: { time: "h", power: "kW" },
    jobs: [
      { id: "a", release: 0, deadline: 1, work: 2, running: { machines: ["on"], since: 0 } },
      { id: "b", release: 0, deadline: 9, work: 1, hint: { start: 8, machines: ["on"] }, after: ["a"] },
    ],
  };
  const { data: schedule, error } = await client.POST("/v1/solve", { body: problem });
  assert.ok(schedule?.machines, error?.detail);
  assert.deepEqual(schedule.jobs.map((job) => [job.lateness, job.machines]), [[1, ["on"]], [undefined, ["on"]]]);
  assert.deepEqual(schedule.machines[0]?.sleeps, [{ start: 2, end: 8 }]);
  assertClose(schedule.summary.in_units?.energy_kwh, 11);

  const body = { problem, machines: schedule.machines };
  const { data: verdict } = await client.POST("/v1/verify", { body });
  assert.ok(verdict?.valid);
}

async function checkConverts(): Promise<void> {
  const { data: body, error } = await client.POST("/v1/convert", {
    params: { query: { machines: 1 } },
    body: { file: "id,release,deadline,work\na,0,2,4\n" },
    bodySerializer: ({ file }) => {
      const form = new FormData();
      form.set("file", file);
      return form;
    },
  });
  assert.ok(body, error?.detail);
  const { data: schedule } = await client.POST("/v1/solve", { body });
  assertClose(schedule?.energy, 16);
}

const rack = { id: "rack", count: 2, unavailable: [{ start: 8, end: 9 }] };
await checkSolves(everyCostType(2), ["0", "1"]);
await checkSolves(everyCostType([rack]), ["rack/0", "rack/1"]);
await checkConflict();
await checkPrices();
await checkBatch();
await checkLive();
await checkConverts();
console.log("The TypeScript client works.");
