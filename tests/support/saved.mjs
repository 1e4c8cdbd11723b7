// Saved state, altered as only a test would.

import { crc32 } from "node:zlib";

/**
 * The bytes before a checksum, with their checksum.
 * @param {Uint8Array} content
 */
export const withChecksum = (content) =>
  Buffer.concat([content, new Uint8Array(Uint32Array.of(crc32(content)).buffer)]);

/**
 * The state as an engine that no release has would have saved it.
 * @param {Uint8Array} saved
 */
export function underAnotherId(saved) {
  const content = Buffer.from(saved.subarray(0, -4)).toString("latin1");
  const renamed = content.replace(/(adaptive|paper|waveform)\/\d/, "$1/0");
  if (renamed === content) throw new Error("the state names no engine");
  return withChecksum(Buffer.from(renamed, "latin1"));
}
