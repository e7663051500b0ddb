// A first guess at what a file holds, from its beginning. Reading it is the service's job.

/** @typedef {"file" | "cost" | "cost-profiles" | "prices"} Role a part of the form that /v1/convert takes */
/** @typedef {Role | "problem"} Kind a problem needs no conversion */

const HEAD = 1 << 16;

/** @type {[RegExp, Kind][]} the first that matches counts */
const JSON_SIGNS = [
  [/"job_id"\s*:|"meta"\s*:[^]*"slurm"/i, "file"],
  [/"(jobs|machines|energy_prices|cost_profiles|cost_profile|deadline)"\s*:/, "problem"],
  [/^\s*\{[^{]*\{[^]*"type"\s*:\s*"(table|power_law|polynomial)"[^]*\}\s*\}\s*$/, "cost-profiles"],
  [/"type"\s*:\s*"(table|power_law|polynomial)"/, "cost"],
  [/price|intensity|carbon|\d{4}-\d\d-\d\d|\d{10}/i, "prices"],
  [/^/, "problem"],
];

/** @type {[RegExp, Kind][]} */
const TABLE_SIGNS = [
  [/^\s*(-?[\d.]+[ \t]+){17}-?\d|^;\s*(Version|Computer|MaxProcs|MaxNodes):|job[ _]?id|deadline|release|submit/im, "file"],
  [/^(?=.*(speed|freq|clock|[kmg]hz|throughput)).*(power|watt|energy|\bk?w\b)/i, "cost"],
  [/price|preis|prix|precio|prezzo|prijs|tariff|lmp|intensity|carbon|co[2₂]|[km]wh/i, "prices"],
  [/^(?=[^]*(speed|freq|clock|[kmg]hz|throughput|time|limit))[^]*(power|watt|energy|\bk?w\b)/i, "cost"],
  [/\bwork\b|elapsed|\|/i, "file"],
  [/^\W*(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}|\d{10})|\bstart\W+end\b/im, "prices"],
  [/^/, "file"],
];

/**
 * @param {File} file
 * @returns {Promise<Kind>}
 */
export async function kindOf(file) {
  const head = await textOf(file, HEAD).catch(() => "");
  const isJson = /^\s*(\{|\[\s*[[{])/.test(head);
  const [text, signs] = isJson ? [head, JSON_SIGNS] : [head.slice(0, 4096), TABLE_SIGNS];
  return signs.find(([sign]) => sign.test(text))?.[1] ?? "file";
}

/**
 * Unpacks and decodes a file. The whole of it must be Unicode; a beginning may be anything.
 * @param {File} file
 * @param {number} enough characters
 * @returns {Promise<string>}
 */
export async function textOf(file, enough = Infinity) {
  const magic = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = magic[0] === 0x1f && magic[1] === 0x8b;
  const reader = (isGzip ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream()).getReader();
  let [text, decoder] = ["", /** @type {TextDecoder | undefined} */ (undefined)];
  while (text.length < enough) {
    const { done, value } = await reader.read();
    if (done) return text + (decoder?.decode() ?? "");
    decoder ??= new TextDecoder(encodingOf(value), { fatal: enough === Infinity });
    text += decoder.decode(value, { stream: true });
  }
  await reader.cancel();
  return text.slice(0, enough);
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
function encodingOf([first, second]) {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}
