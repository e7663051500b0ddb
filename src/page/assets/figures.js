// The cards above a schedule: its saving, bill, energy and proof.
//
// Against hints, totals are for the hinted period, as the chart's are: the answer's own also count
// idle machines up to the last deadline, so would not add up with the saving.

import { make } from "./dom.js";
import { prose } from "./prose.js";
import { figure, withUnit } from "./units.js";

/** @import { Schedule } from "./api.js" */
/** @import { Saving } from "./chart.js" */
/** @import { Scale, Scales } from "./units.js" */
/** @typedef {{whole: number, idle?: number, hinted?: number, saved?: number, scale: Scale}} Total */

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @param {Saving | null} saving
 * @returns {HTMLElement}
 */
export function figureCards(schedule, scales, saving) {
  const { against_hints: hints, peak_power } = schedule.summary;
  const energy = { whole: schedule.energy, idle: schedule.idle_energy, hinted: hints?.energy, saved: hints?.energy_saved, scale: scales.energy };
  const bill =
    schedule.bill === undefined
      ? null
      : { whole: schedule.bill, idle: schedule.idle_bill, hinted: hints?.bill, saved: hints?.bill_saved, scale: scales.bill };
  return make(
    "dl",
    { className: "figures" },
    savingCard(saving, Boolean(hints) && schedule.solver !== "batch"),
    ...(bill ? [totalCard(billNoun(scales), bill)] : []),
    totalCard("Energy", energy, ` Peak power ${withUnit(peak_power, scales.power)}.`),
    proofCard(schedule, bill ?? energy),
  );
}

/**
 * @param {Scales} scales
 * @returns {string}
 */
export function billNoun(scales) {
  return scales.is_carbon ? "Carbon" : "Bill";
}

/**
 * @param {Saving | null} saving in the words of the chart and of the command line
 * @param {boolean} isLimit whether a real schedule is compared with one that no batch system can run
 * @returns {HTMLElement}
 */
function savingCard(saving, isLimit) {
  if (!saving) return card("Saving", "Give every cost a `max_speed` to compare with top speed.", "Unknown");
  const { amount, share, against, why } = saving;
  if (why) return card("Saving", `Against ${against}: ${why}.`, "None");
  const caveat = isLimit ? " This is the limit: turn preemption off for what a batch system can save." : "";
  return card("Saving", `Against ${against}.${caveat}`, amount, ...(share ? [" ", make("small", {}, `(${share})`)] : []));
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
 * @returns {HTMLElement}
 */
function proofCard({ status, gap, lower_bound, summary }, { whole, saved, scale }) {
  const bound =
    saved === undefined
      ? `No schedule takes less than ${withUnit(lower_bound, scale)}.`
      : `No schedule saves more than ${withUnit(saved + (status === "optimal" ? 0 : whole - lower_bound), scale)}.`;
  if (status === "optimal") return card("Proof", bound, "Optimal");
  const stopped = summary.stopped_early ? " The time limit ended the search." : "";
  return card("Proof", `Every rule holds. ${bound}${stopped}`, `Within ${figure(100 * gap)}%`);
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
