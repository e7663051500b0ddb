// The cards above a schedule: its bill, energy, saving and proof.

import { figure, make } from "./dom.js";
import { withUnit } from "./units.js";

/** @import { Schedule } from "./api.js" */
/** @import { Scales } from "./units.js" */

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
export function figureCards(schedule, scales) {
  const { bill } = schedule;
  const cards =
    bill === undefined
      ? [energy(schedule, scales), energySaving(schedule, scales)]
      : [billCard(bill, schedule, scales), energy(schedule, scales), billSaving(bill, schedule, scales)];
  return make("dl", { className: "figures" }, ...cards, proof(schedule, scales));
}

/**
 * @param {Scales} scales
 * @returns {string}
 */
export function billNoun(scales) {
  return scales.is_carbon ? "Carbon" : "Bill";
}

/**
 * @param {number} bill
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
function billCard(bill, { idle_bill }, scales) {
  const idle = idle_bill ? `${withUnit(idle_bill, scales.bill)} of it for idle machines.` : "";
  return card(billNoun(scales), withUnit(bill, scales.bill), idle);
}

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
function energy({ energy, idle_energy, summary }, scales) {
  const idle = idle_energy > 0 ? `${withUnit(idle_energy, scales.energy)} of it idle. ` : "";
  const peak = `Peak power ${withUnit(summary.peak_power, scales.power)}.`;
  return card("Energy", withUnit(energy, scales.energy), idle + peak);
}

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
function energySaving({ summary: { savings, energy_at_max_speed } }, scales) {
  if (savings === undefined || energy_at_max_speed === undefined) return unknownSaving();
  return card("Saving", percent(savings), `At top speed the jobs take ${withUnit(energy_at_max_speed, scales.energy)}.`);
}

/**
 * @param {number} bill
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
function billSaving(bill, { summary: { baseline_bill: baseline } }, scales) {
  if (baseline === undefined) return unknownSaving();
  // A share of a bill that is not positive would mean nothing.
  const share = bill > 0 && baseline > 0 ? `${percent(1 - bill / baseline)} of` : "Against";
  const against = `${share} the ${withUnit(baseline, scales.bill)} at top speed, from each job's hint or release.`;
  return card("Saving", withUnit(baseline - bill, scales.bill), against);
}

/** @returns {HTMLElement} */
function unknownSaving() {
  return card("Saving", "Unknown", "Give every cost a max_speed to compare with top speed.");
}

/**
 * @param {Schedule} schedule
 * @param {Scales} scales
 * @returns {HTMLElement}
 */
function proof({ status, gap, lower_bound, bill, summary }, scales) {
  const verdict = status === "optimal" ? "Optimal" : `Within ${figure(100 * gap)}%`;
  const bound = withUnit(lower_bound, bill === undefined ? scales.energy : scales.bill);
  const feasible = status === "optimal" ? "" : "Feasible: every rule holds. ";
  const stopped = summary.stopped_early ? " The time limit ended the search." : "";
  return card("Proof", verdict, `${feasible}No schedule takes less than ${bound}.${stopped}`);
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
function card(name, value, explanation) {
  const parts = [make("dt", {}, name), make("dd", { className: "value" }, value)];
  return make("div", { className: "card" }, ...parts, make("dd", { className: "hint" }, explanation));
}
