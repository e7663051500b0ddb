// The request as a command for a POSIX shell.

/** @import { Conversion } from "./inputs.js" */

/**
 * The token is left to a variable, so that a pasted command gives nothing away.
 * @param {{text: string, fileName?: string}} problem the editor's
 * @param {Conversion | null} conversion
 * @param {boolean} withToken
 * @returns {string}
 */
export function curlCommand({ text, fileName }, conversion, withToken) {
  const authorization = withToken ? ' -H "Authorization: Bearer $SLACKWATT_TOKEN"' : "";
  const curl = (/** @type {string} */ route) => `curl -sS ${quoted(new URL(route, location.href).href)}${authorization}`;
  const parts = conversion?.parts.map(({ role, file }) => formPart(role, file.name)) ?? [];
  const needsEditor = !conversion?.parts.some(({ role }) => role === "file");
  const { redirection, lines } = needsEditor && !fileName ? hereDocument(text.trim()) : { redirection: "", lines: "" };
  if (!conversion) return `${curl("v1/solve")} --data-binary ${fileName ? quoted(`@./${fileName}`) : "@-"}${redirection}${lines}`;
  if (needsEditor) parts.unshift(fileName ? formPart("file", fileName) : "-F file=@-");
  const route = conversion.options.size > 0 ? `v1/convert?${conversion.options}` : "v1/convert";
  return `${curl(route)} ${parts.join(" ")}${redirection} | ${curl("v1/solve")} --data-binary @-${lines}`;
}

/**
 * Outside double quotes, curl would take a comma or a semicolon for the name's end.
 * @param {string} role
 * @param {string} fileName
 * @returns {string}
 */
function formPart(role, fileName) {
  return `-F ${quoted(`${role}=@"./${fileName.replaceAll(/["\\]/g, "\\$&")}"`)}`;
}

/**
 * Unlike an argument, a here-document may be of any length.
 * @param {string} text
 * @returns {{redirection: string, lines: string}}
 */
function hereDocument(text) {
  let end = "JSON";
  while (text.includes(end)) end += "_";
  return { redirection: ` <<'${end}'`, lines: `\n${text}\n${end}\n` };
}

/**
 * @param {string} word
 * @returns {string}
 */
function quoted(word) {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
