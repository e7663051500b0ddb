// A schedule: its figures, its chart and its jobs.

import { figure, make, scrolling } from "./dom.js";
import { billNoun, figureCards } from "./figures.js";
import { converted, scalesOf } from "./units.js";

/** @import { Job, Schedule } from "./api.js" */
/** @import { Scale, Scales } from "./units.js" */
/** @typedef {{heading: string, cell: (job: Job) => string}} Column */

const ROWS_AT_ONCE = 100;

/**
 * @param {Schedule} schedule
 * @param {string} chart SVG text
 * @returns {HTMLElement[]}
 */
export function scheduleCards(schedule, chart) {
  const picture = new DOMParser().parseFromString(chart, "image/svg+xml").documentElement;
  const scales = scalesOf(picture);
  const dropped = schedule.unscheduled ?? [];
  const droppedCard = () => tableCard("Dropped jobs", ["Reason"], dropped, (job) => [job.reason]);
  const columns = jobColumns(schedule, scales);
  const headings = columns.map(({ heading }) => heading);
  const jobsCard = tableCard("Jobs", headings, schedule.jobs, (job) => columns.map(({ cell }) => cell(job)));
  const price =
    schedule.bill === undefined
      ? "time price is the energy that one more unit of machine time would save it"
      : "work price is what one more unit of its work would add to the bill";
  jobsCard.append(hint(`A job's ${price}.`));
  return [
    figureCards(schedule, scales),
    make("div", { className: "card chart" }, scrolling("Chart", picture)),
    ...(dropped.length > 0 ? [make("div", { className: "dropped" }, droppedCard())] : []),
    jobsCard,
  ];
}

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {Column[]}
 */
function jobColumns({ jobs, bill }, scales) {
  /** @type {Column[]} */
  const labels = jobs.some((job) => job.label) ? [{ heading: "Level", cell: (job) => job.label ?? "" }] : [];
  const prices =
    bill === undefined
      ? [numberColumn("Time price", "time_price", scales.energy)]
      : [numberColumn(billNoun(scales), "bill", scales.bill), numberColumn("Work price", "work_price", scales.bill)];
  return [
    { heading: "Speed", cell: (job) => figure(job.speed) },
    ...labels,
    numberColumn("Start", "start", scales.time),
    numberColumn("Finish", "finish", scales.time),
    numberColumn("Machine time", "processing_time", scales.time),
    numberColumn("Energy", "energy", scales.energy),
    ...prices,
  ];
}

/**
 * @param {string} name
 * @param {Exclude<keyof Job, "id" | "label">} key
 * @param {Scale} scale
 * @returns {Column}
 */
function numberColumn(name, key, scale) {
  return {
    heading: scale.unit ? `${name} (${scale.unit})` : name,
    cell: ({ [key]: value }) => (value === undefined ? "" : converted(value, scale)),
  };
}

/**
 * A table with a row for each job, which grows on request.
 * @template {{id: string}} Row
 * @param {string} title
 * @param {string[]} headings
 * @param {Row[]} jobs
 * @param {(job: Row) => string[]} cells
 * @returns {HTMLElement}
 */
function tableCard(title, headings, jobs, cells) {
  const head = make("tr", {}, ...["Job", ...headings].map((heading) => make("th", { scope: "col" }, heading)));
  const body = make("tbody");
  const more = make("button", { type: "button", onclick: grow });
  /** @returns {void} */
  function grow() {
    for (const job of jobs.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE)) {
      const name = make("th", { scope: "row", title: job.id }, job.id);
      body.append(make("tr", {}, name, ...cells(job).map((cell) => make("td", {}, cell))));
    }
    more.hidden = body.rows.length === jobs.length;
    more.textContent = `Show more (${figure(jobs.length - body.rows.length)} left)`;
  }
  grow();
  const table = make("table", {}, make("thead", {}, head), body);
  return make("div", { className: "card" }, make("h2", {}, title), scrolling(title, table), more);
}

/**
 * @param {string} text
 * @returns {HTMLElement}
 */
function hint(text) {
  return make("p", { className: "hint" }, text);
}
