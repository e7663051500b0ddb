// A schedule: its figures, its chart and its jobs.

import { figure, make, scrolling } from "./dom.js";

/** @import { Job, Schedule } from "./api.js" */

const ROWS_AT_ONCE = 100;
/** The gap within which the service calls a schedule optimal. */
const OPTIMAL_GAP = 1e-9;

/** @type {[string, Exclude<keyof Job, "id">][]} */
const JOB_COLUMNS = [
  ["Speed", "speed"],
  ["Start", "start"],
  ["Finish", "finish"],
  ["Machine time", "processing_time"],
  ["Energy", "energy"],
  ["Time price", "time_price"],
];

/**
 * @param {Schedule} schedule
 * @param {string} chart SVG text
 * @returns {HTMLElement[]}
 */
export function scheduleCards(schedule, chart) {
  const picture = new DOMParser().parseFromString(chart, "image/svg+xml").documentElement;
  const dropped = schedule.unscheduled ?? [];
  const droppedCard = () => tableCard("Dropped jobs", ["Reason"], dropped, (job) => [job.reason]);
  const headings = JOB_COLUMNS.map(([heading]) => heading);
  const jobsCard = tableCard("Jobs", headings, schedule.jobs, (job) => JOB_COLUMNS.map(([, key]) => figure(job[key])));
  jobsCard.append(hint("A job's time price is the energy that one more unit of machine time would save it."));
  return [
    make("dl", { className: "figures" }, energy(schedule), saving(schedule), proof(schedule)),
    make("div", { className: "card chart" }, scrolling("Chart", picture)),
    ...(dropped.length > 0 ? [make("div", { className: "dropped" }, droppedCard())] : []),
    jobsCard,
  ];
}

/**
 * @param {Schedule} schedule
 * @returns {HTMLElement}
 */
function energy({ energy, idle_energy, summary }) {
  const idle = idle_energy > 0 ? `${figure(idle_energy)} of it idle. ` : "";
  return figureCard("Energy", figure(energy), `${idle}Peak power ${figure(summary.peak_power)}.`);
}

/**
 * @param {Schedule} schedule
 * @returns {HTMLElement}
 */
function saving({ summary: { savings, energy_at_max_speed } }) {
  if (savings === undefined || energy_at_max_speed === undefined) {
    return figureCard("Saving", "Unknown", "Give every cost a max_speed to compare with top speed.");
  }
  return figureCard("Saving", percent(savings), `At top speed the jobs take ${figure(energy_at_max_speed)}.`);
}

/**
 * @param {Schedule} schedule
 * @returns {HTMLElement}
 */
function proof({ gap, lower_bound }) {
  const verdict = gap <= OPTIMAL_GAP ? "Optimal" : `Within ${figure(100 * gap)}%`;
  return figureCard("Proof", verdict, `No schedule takes less than ${figure(lower_bound)}.`);
}

/**
 * @param {number} fraction
 * @returns {string}
 */
function percent(fraction) {
  return fraction.toLocaleString("en", { style: "percent", minimumFractionDigits: 1, signDisplay: "negative" });
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} explanation
 * @returns {HTMLElement}
 */
function figureCard(name, value, explanation) {
  const parts = [make("dt", {}, name), make("dd", { className: "value" }, value)];
  return make("div", { className: "card" }, ...parts, make("dd", { className: "hint" }, explanation));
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
