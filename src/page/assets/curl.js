// The request as a command for a POSIX shell.

/**
 * The token is left to a variable, so that a pasted command gives nothing away.
 * @param {string} url
 * @param {{text: string} | {fileName: string}} body
 * @param {boolean} withToken
 * @returns {string}
 */
export function curlCommand(url, body, withToken) {
  const authorization = withToken ? ' -H "Authorization: Bearer $SLACKWATT_TOKEN"' : "";
  const data = "text" in body ? `@- ${hereDocument(body.text.trim())}` : quoted(`@./${body.fileName}`);
  return `curl -sS ${quoted(url)}${authorization} --data-binary ${data}`;
}

/**
 * Unlike an argument, a here-document may be of any length.
 * @param {string} text
 * @returns {string}
 */
function hereDocument(text) {
  let end = "JSON";
  while (text.includes(end)) end += "_";
  return `<<'${end}'\n${text}\n${end}\n`;
}

/**
 * @param {string} word
 * @returns {string}
 */
function quoted(word) {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
