// The body of /v1/draw, with as little of a plan as one view of it needs.

/** @import { Job, Machine, Plan, ProblemJob } from "./api.js" */
/** @import { Interval } from "./zoom.js" */
/** @typedef {{span: Interval, overview: object}} Zoom the overview is that of the whole plan's chart */

/** With more jobs in view, the chart counts the machines at each speed, and shows no single job. */
const MOST_SINGLE_JOBS = 2500;
/** Where no single job shows, segments only tell when jobs pause. That is worth about 1 MB, gzipped. */
const MOST_SEGMENTS_FOR_PAUSES = 100_000;
/** @type {Interval} */
const ALL_TIME = [-Infinity, Infinity];

/**
 * @param {Plan} plan
 * @param {Zoom | null} zoom
 * @returns {boolean} whether the view has too many jobs to show each
 */
export function isCrowded({ schedule }, zoom) {
  return schedule.jobs.filter(({ start, finish }) => meets(zoom?.span ?? ALL_TIME, start, finish)).length > MOST_SINGLE_JOBS;
}

/**
 * @param {Plan} plan
 * @param {Zoom | null} zoom
 * @returns {boolean} whether segments would change the view by enough to be sent
 */
export function needsSegments(plan, zoom) {
  const { solver, machines } = plan.schedule;
  if (!machines) return false;
  if (!isCrowded(plan, zoom)) return true;
  if (solver === "batch") return false;
  const counts = machines.map(({ segments }) => within(zoom, segments).length);
  return counts.reduce((sum, count) => sum + count, 0) <= MOST_SEGMENTS_FOR_PAUSES;
}

/**
 * @param {Plan} plan
 * @param {Zoom | null} zoom
 * @param {boolean} withSegments
 * @returns {string} JSON
 */
export function drawingOf(plan, zoom, withSegments) {
  // When the baseline sleeps depends on the jobs outside the view too.
  const isExcerpt = zoom !== null && isCrowded(plan, null) && !plan.problem.sleep;
  const { asked, planned } = isExcerpt ? jobsWithin(plan, zoom.span) : { asked: plan.problem.jobs, planned: plan.schedule.jobs };
  const machines = withSegments ? plan.schedule.machines?.map((machine) => machineWithin(zoom, machine)) : undefined;
  // The chart shows no prices of jobs, and takes the levels' labels from the problem.
  const jobs = planned.map((job) => ({ ...job, time_price: 0, work_price: undefined, label: undefined, machines: undefined }));
  return JSON.stringify({
    problem: { ...plan.problem, jobs: asked },
    schedule: { ...plan.schedule, jobs, machines, unscheduled: undefined, shadow_prices: undefined },
    overview: isExcerpt ? zoom.overview : undefined,
  });
}

/**
 * @param {Plan} plan
 * @param {Interval} span
 * @returns {{asked: ProblemJob[], planned: Job[]}} the jobs that run in the span, with the plan or without it
 */
function jobsWithin({ problem, schedule }, span) {
  const plans = new Map(schedule.jobs.map((job) => [job.id, job]));
  const [asked, planned] = [/** @type {ProblemJob[]} */ ([]), /** @type {Job[]} */ ([])];
  for (const job of problem.jobs) {
    const plan = plans.get(job.id);
    if (!plan) continue;
    // Without the plan, a job starts at its hint or its release, and is slower only if its hint says so.
    const start = Math.max(job.hint?.start ?? job.release, problem.now ?? -Infinity);
    const longest = (plan.finish - plan.start) * Math.max(1, plan.speed / (job.hint?.speed ?? Infinity));
    if (!meets(span, Math.min(start, plan.start), Math.max(start + longest, plan.finish))) continue;
    // The jobs that this one follows may be left out.
    asked.push({ ...job, after: undefined });
    planned.push(plan);
  }
  return { asked, planned };
}

/**
 * @param {Zoom | null} zoom
 * @param {Machine} machine
 * @returns {Machine}
 */
function machineWithin(zoom, machine) {
  const segments = within(zoom, machine.segments).map((segment) => ({ ...segment, label: undefined }));
  return { id: machine.id, segments, sleeps: machine.sleeps && within(zoom, machine.sleeps) };
}

/**
 * @template {{start: number, end: number}} Stretch
 * @param {Zoom | null} zoom
 * @param {Stretch[]} stretches
 * @returns {Stretch[]}
 */
function within(zoom, stretches) {
  return zoom ? stretches.filter(({ start, end }) => meets(zoom.span, start, end)) : stretches;
}

/**
 * @param {Interval} span
 * @param {number} start
 * @param {number} end
 * @returns {boolean}
 */
function meets([from, until], start, end) {
  return end > from && start < until;
}
