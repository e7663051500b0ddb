// Figures in the request's units. The service works out the conversions, and the chart carries them.

import { figure } from "./dom.js";

/**
 * @typedef {{factor: number, unit: string, is_money: boolean}} Scale
 * @typedef {{time: Scale, energy: Scale, power: Scale, bill: Scale, is_carbon: boolean}} Scales
 */

/**
 * @param {Element} chart
 * @returns {Scales}
 */
export function scalesOf(chart) {
  return JSON.parse(chart.querySelector("metadata")?.textContent ?? "");
}

/**
 * @param {number} value
 * @param {Scale} scale
 * @returns {string} without the unit
 */
export function converted(value, { factor, is_money }) {
  const amount = value * factor;
  const hasCents = is_money && Math.abs(amount) >= 1 && Math.abs(amount) < 1e12;
  return hasCents ? amount.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 }) : figure(amount);
}

/**
 * @param {number} value
 * @param {Scale} scale
 * @returns {string}
 */
export function withUnit(value, scale) {
  return `${converted(value, scale)} ${scale.unit}`.trimEnd();
}
