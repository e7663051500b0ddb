// Figures and dates in the request's units. The service works out the conversions, and the chart carries them.

/**
 * @typedef {{factor: number, unit: string, is_money: boolean}} Scale
 *
 * @typedef {object} Scales
 * @property {Scale} time
 * @property {Scale} energy
 * @property {Scale} power
 * @property {Scale} bill
 * @property {boolean} is_carbon
 * @property {boolean} dates whether times are Unix seconds
 * @property {string} time_zone
 *
 * @typedef {object} Clock
 * @property {string} zone
 * @property {(seconds: number) => string} local such as 2026-03-02 06:00:00
 * @property {(seconds: number) => string} iso the same with its offset
 */

const MOST_DECIMALS = 6;
const FOUR_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const CENTS = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/**
 * @param {number} value
 * @returns {string} about four digits, or all of them before the point
 */
export function figure(value) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e12) return Number(value.toPrecision(4)).toExponential();
  return (size < 1000 ? FOUR_DIGITS : WHOLE).format(value);
}

/**
 * @param {number} value
 * @param {Scale} scale
 * @returns {string}
 */
export function withUnit(value, { factor, unit, is_money }) {
  const amount = value * factor;
  const hasCents = is_money && Math.abs(amount) >= 1 && Math.abs(amount) < 1e12;
  return `${hasCents ? CENTS.format(amount) : figure(amount)} ${unit}`.trimEnd();
}

/**
 * One number of decimals for a whole column, so that it can be scanned: enough for four digits of its
 * middle value, less those that no value needs.
 * @param {number[]} values
 * @param {Scale} scale
 * @returns {(value: number) => string} without the unit
 */
export function columnFormat(values, { factor, is_money }) {
  const sizes = Float64Array.from(values, (value) => Math.abs(value * factor)).filter((size) => size > 0).sort();
  const middle = sizes[sizes.length >> 1] ?? 1;
  if (middle < 10 ** (1 - MOST_DECIMALS) || middle >= 1e12) return (value) => figure(value * factor);
  const least = is_money ? 2 : 0;
  let decimals = Math.max(least, Math.min(3 - Math.floor(Math.log10(middle)), MOST_DECIMALS));
  while (decimals > least && sizes.every((size) => Math.round(size * 10 ** decimals) % 10 === 0)) decimals -= 1;
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const { format } = new Intl.NumberFormat("en", { ...digits, signDisplay: "negative" });
  return (value) => format(value * factor);
}

/**
 * @param {Scale} amount
 * @param {Scale} time
 * @returns {Scale} such as EUR/h
 */
export function rate(amount, time) {
  if (!amount.unit || !time.unit) return { factor: 1, unit: "", is_money: false };
  return { factor: amount.factor / time.factor, unit: `${amount.unit}/${time.unit}`, is_money: false };
}

/**
 * @param {string} zone
 * @returns {Clock} in UTC if the browser does not know the zone
 */
export function clockOf(zone) {
  let format;
  try {
    // Swedish dates are those of ISO 8601.
    format = new Intl.DateTimeFormat("sv", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
  } catch {
    return clockOf("UTC");
  }
  /** @type {Clock["local"]} */
  const local = (seconds) => format.format(1000 * Math.round(seconds));
  /** @type {Clock["iso"]} */
  const iso = (seconds) => {
    const time = local(seconds).replace(" ", "T");
    const ahead = Date.parse(`${time}Z`) - 1000 * Math.round(seconds);
    return `${time}${ahead < 0 ? "-" : "+"}${new Date(Math.abs(ahead)).toISOString().slice(11, 16)}`;
  };
  return { zone, local, iso };
}
