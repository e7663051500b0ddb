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
  const data = "text" in body ? `--data-raw ${quoted(body.text.trim())}` : `--data-binary ${quoted(`@./${body.fileName}`)}`;
  return `curl -sS ${quoted(url)}${authorization} ${data}`;
}

/**
 * @param {string} word
 * @returns {string}
 */
function quoted(word) {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
