// The tables of the jobs that run and of those that were dropped.

import { hint } from "./dom.js";
import { billNoun } from "./figures.js";
import { plain } from "./prose.js";
import { tableCard } from "./table.js";
import { clockOf, columnFormat, rate } from "./units.js";

/** @import { Job, Plan, Schedule, Segment } from "./api.js" */
/** @import { Column } from "./table.js" */
/** @import { Clock, Scale, Scales } from "./units.js" */
/** @typedef {Partial<Job> & {id: string, release?: number, deadline?: number, reason?: string}} Row */
/** @typedef {Exclude<keyof Row, "id" | "label" | "reason">} NumberKey */

/** @type {Scale} */
const AS_IT_IS = { factor: 1, unit: "", is_money: false };
/** @type {Scale} */
const SECONDS_AS_HOURS = { factor: 1 / 3600, unit: "h", is_money: false };

/**
 * @param {Plan} plan
 * @param {Scales} scales
 * @returns {HTMLElement[]}
 */
export function jobTables({ problem, schedule }, scales) {
  const asked = new Map(problem.jobs.map((job) => [job.id, job]));
  /** @type {(job: Row) => Row} */
  const withWindow = (job) => ({ ...job, release: asked.get(job.id)?.release, deadline: asked.get(job.id)?.deadline });
  const mixed = mixedLevels(schedule);
  const planned = schedule.jobs.map((job) => withWindow({ ...job, label: job.label ?? mixed.get(job.id) }));
  const dropped = (schedule.unscheduled ?? []).map(withWindow);

  const clock = scales.dates ? clockOf(scales.time_zone) : null;
  const duration = scales.dates ? SECONDS_AS_HOURS : scales.time;
  /** @type {(name: string, key: NumberKey) => Column<Row>} */
  const time = (name, key) => (clock ? dateColumn(name, key, clock) : numberColumn(name, key, scales.time));
  const [id, window] = [textColumn("Job", (job) => job.id), [time("Release", "release"), time("Deadline", "deadline")]];
  const price = priceColumns(schedule, scales, duration);
  const columns = [
    id,
    time("Start", "start"),
    time("Finish", "finish"),
    ...(planned.some((job) => job.lateness) ? [numberColumn("Late by", "lateness", duration)] : []),
    ...(planned.some((job) => job.label) ? [textColumn("Level", (job) => job.label ?? "")] : []),
    numberColumn("Speed", "speed", AS_IT_IS),
    ...window,
    numberColumn("Machine time", "processing_time", duration),
    numberColumn("Energy", "energy", scales.energy),
    ...price.columns,
  ];
  const jobs = tableCard("Jobs", columns, planned);
  jobs.append(hint(clock ? `Times are in ${clock.zone}. ${price.meaning}` : price.meaning));
  const reason = textColumn("Reason", (job) => plain(job.reason ?? ""));
  return dropped.length > 0 ? [tableCard("Dropped jobs", [id, reason, ...window], dropped), jobs] : [jobs];
}

/**
 * @param {Schedule} schedule
 * @returns {Map<string, string>} each job's slowest and fastest level, where they have labels
 */
function mixedLevels({ machines = [] }) {
  /** @type {Map<string, [Segment, Segment]>} */
  const extremes = new Map();
  for (const segment of machines.flatMap(({ segments }) => segments.filter(({ label }) => label))) {
    const [slow, fast] = extremes.get(segment.job) ?? [segment, segment];
    extremes.set(segment.job, [segment.speed < slow.speed ? segment : slow, segment.speed > fast.speed ? segment : fast]);
  }
  const mixed = [...extremes].filter(([, [slow, fast]]) => slow !== fast);
  return new Map(mixed.map(([id, [slow, fast]]) => [id, range(slow.label ?? "", fast.label ?? "")]));
}

/**
 * @param {string} from
 * @param {string} to
 * @returns {string} with a unit that both have said once
 */
function range(from, to) {
  const [, amount, unit] = /^([\d.]+)( .+)$/.exec(from) ?? [];
  return `${unit && to.endsWith(unit) ? amount : from} to ${to}`;
}

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @param {Scale} duration
 * @returns {{columns: Column<Row>[], meaning: string}}
 */
function priceColumns({ bill }, scales, duration) {
  if (bill === undefined) {
    const meaning = "A job's time price is the energy that more machine time would save it.";
    return { columns: [numberColumn("Time price", "time_price", rate(scales.energy, duration))], meaning };
  }
  // Work has no unit that people know, so its price is for the work of a unit of time.
  const perTime = (/** @type {Row} */ job) => (job.work_price ?? 0) * (job.speed ?? 0);
  const price = { ...numberColumn("Work price", "work_price", rate(scales.bill, duration)), number: perTime };
  const meaning = "A job's work price is what more work would add to the bill, by the time it takes at the job's speed.";
  return { columns: [numberColumn(billNoun(scales), "bill", scales.bill), price], meaning };
}

/**
 * @param {string} heading
 * @param {(job: Row) => string} text
 * @returns {Column<Row>}
 */
function textColumn(heading, text) {
  return { heading, text };
}

/**
 * @param {string} name
 * @param {NumberKey} key
 * @param {Scale} scale
 * @returns {Column<Row>}
 */
function numberColumn(name, key, scale) {
  return {
    heading: scale.unit ? `${name} (${scale.unit})` : name,
    number: (job) => job[key],
    format: (values) => columnFormat(values, scale),
    saved: (value) => value * scale.factor,
  };
}

/**
 * @param {string} name
 * @param {NumberKey} key
 * @param {Clock} clock
 * @returns {Column<Row>}
 */
function dateColumn(name, key, clock) {
  return { heading: name, number: (job) => job[key], format: () => clock.local, saved: clock.iso };
}
