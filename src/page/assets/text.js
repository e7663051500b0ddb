// The content of a file that may be gzipped.

/**
 * @param {File} file
 * @param {number} length in bytes
 * @returns {Promise<Blob>} as much of the beginning as can be unpacked
 */
export async function headOf(file, length) {
  const chunks = [];
  try {
    const reader = (await unpacked(file)).getReader();
    for (let size = 0; size < length; ) {
      const { done, value } = await reader.read();
      if (done) break;
      chunks.push(value);
      size += value.length;
    }
    await reader.cancel();
  } catch {
    // The conversion says what is wrong with a damaged file.
  }
  return new Blob(chunks).slice(0, length);
}

/**
 * @param {File} file
 * @returns {Promise<string>} rejected unless all of the file is Unicode
 */
export async function textOf(file) {
  const bytes = new Uint8Array(await new Response(await unpacked(file)).arrayBuffer());
  return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
}

/**
 * @param {File} file
 * @returns {Promise<ReadableStream<Uint8Array<ArrayBuffer>>>}
 */
async function unpacked(file) {
  const magic = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = magic[0] === 0x1f && magic[1] === 0x8b;
  return isGzip ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
}

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
function encodingOf([first, second]) {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}
