// The cards above a schedule: its saving, bill, energy and proof.
//
// Against hints, totals are for the hinted period, as the chart's are: the answer's own also count
// idle machines up to the last deadline, so would not add up with the saving.

import { make } from "./dom.js";
import { prose } from "./prose.js";
import { figure, withUnit } from "./units.js";

/** @import { Plan, Schedule } from "./api.js" */
/** @import { Metadata, Saving } from "./chart.js" */
/** @import { Scale, Scales } from "./units.js" */
/** @typedef {{whole: number, idle?: number, hinted?: number, saved?: number, scale: Scale}} Total */

/**
 * @param {Plan} plan
 * @param {Metadata} metadata of the plan's chart
 * @returns {HTMLElement}
 */
export function figureCards(plan, metadata) {
  const { schedule } = plan;
  const { against_hints: hints, peak_power, sleeps } = schedule.summary;
  const [energy, bill] = [totalOf(plan, "energy", metadata), totalOf(plan, "bill", metadata)];
  const hasBill = schedule.bill !== undefined;
  const late = schedule.jobs.filter((job) => job.lateness).length;
  const slept = sleeps === undefined ? "" : ` Machines go to sleep ${sleeps === 1 ? "once" : `${figure(sleeps)} times`}.`;

  const cards = [savingCard(metadata.saving, Boolean(hints) && schedule.solver !== "batch")];
  if (hasBill) cards.push(totalCard(billNoun(metadata), bill));
  cards.push(totalCard("Energy", energy, ` Peak power ${withUnit(peak_power, metadata.power)}.${slept}`));
  if (late > 0) cards.push(card("Late", "The table of jobs says by how much.", `${figure(late)} of ${figure(schedule.jobs.length)} jobs`));
  cards.push(proofCard(schedule, hasBill ? bill : energy, late > 0));
  return make("dl", { className: "figures" }, ...cards);
}

/**
 * @param {Plan} plan
 * @param {"energy" | "bill"} name
 * @param {Scales} scales
 * @returns {Total}
 */
function totalOf({ schedule, basis }, name, scales) {
  const total = { whole: schedule[name] ?? 0, idle: schedule[`idle_${name}`], scale: scales[name] };
  const hints = schedule.summary.against_hints;
  if (!hints) return total;
  // The answer compares with machines that stay awake.
  const anyway = basis.split(",").includes("already-sleeps") ? (hints[`${name}_saved_by_sleep`] ?? 0) : 0;
  return { ...total, hinted: (hints[name] ?? 0) - anyway, saved: (hints[`${name}_saved`] ?? 0) - anyway };
}

/**
 * @param {Scales} scales
 * @returns {string}
 */
export function billNoun(scales) {
  return scales.is_carbon ? "Carbon" : "Bill";
}

/**
 * @param {Saving | null} saving
 * @param {boolean} isLimit whether a real schedule is compared with one that no batch system can run
 * @returns {HTMLElement}
 */
function savingCard(saving, isLimit) {
  if (!saving) return card("Saving", "Give every cost a `max_speed` to compare with top speed.", "Unknown");
  const { amount, share, against, why, hindsight, parts, caveats } = saving;
  if (why) return card("Saving", `Against ${against}: ${why}.`, "None");
  const sentences = [`against ${against}${hindsight ? ", with hindsight" : ""}`, ...parts, ...caveats];
  if (isLimit) sentences.push("this is the limit: turn preemption off for what a batch system can save");
  return card("Saving", sentences.map(sentence).join(" "), amount, ...(share ? [" ", make("small", {}, `(${share})`)] : []));
}

/**
 * @param {string} phrase
 * @returns {string}
 */
function sentence(phrase) {
  return `${phrase[0].toUpperCase()}${phrase.slice(1)}.`;
}

/**
 * @param {string} name
 * @param {Total} total
 * @param {string} remark
 * @returns {HTMLElement}
 */
function totalCard(name, { whole, idle, hinted, saved, scale }, remark = "") {
  if (hinted !== undefined && saved !== undefined) {
    return card(name, `Instead of ${withUnit(hinted, scale)} in the same period.${remark}`, withUnit(hinted - saved, scale));
  }
  return card(name, (idle ? `${withUnit(idle, scale)} of it for idle machines.` : "") + remark, withUnit(whole, scale));
}

/**
 * @param {Schedule} schedule
 * @param {Total} minimised
 * @param {boolean} hasLateJobs
 * @returns {HTMLElement}
 */
function proofCard({ status, gap, lower_bound, summary }, { whole, saved, scale }, hasLateJobs) {
  const rivals = hasLateJobs ? "No schedule whose late jobs end as soon" : "No schedule";
  const bound =
    saved === undefined
      ? `${rivals} takes less than ${withUnit(lower_bound, scale)}.`
      : `${rivals} saves more than ${withUnit(saved + (status === "optimal" ? 0 : whole - lower_bound), scale)}.`;
  if (status === "optimal") return card("Proof", bound, "Optimal");
  const stopped = summary.stopped_early ? " The time limit ended the search." : "";
  return card("Proof", `${bound}${stopped}`, `Within ${figure(100 * gap)}%`);
}

/**
 * @param {string} name
 * @param {string} explanation
 * @param {(Node | string)[]} value
 * @returns {HTMLElement}
 */
function card(name, explanation, ...value) {
  const unitsKeptOnLine = explanation.replaceAll(/(?<=\d) /g, "\u00a0");
  const parts = [make("dt", {}, name), make("dd", { className: "value" }, ...value)];
  return make("div", { className: "card" }, ...parts, make("dd", { className: "hint" }, ...prose(unitsKeptOnLine)));
}
