import { Gunzip, Inflate } from "fflate";
import { MAX_FILE_BYTES, ReadError } from "../../errors.js";

/** Deflate packs at most about 1,000 to 1, so a step overshoots the limit by 16 MiB at worst. */
const STEP = 1 << 14;

/** The header and the trailer, with nothing between. */
const SHORTEST_GZIP = 18;

export function gunzip(bytes: Uint8Array): Uint8Array {
  if (bytes.length < SHORTEST_GZIP) throw damaged("it ends in its header");
  return unpackWith(Gunzip, bytes, MAX_FILE_BYTES);
}

export function inflate(bytes: Uint8Array, most: number): Uint8Array {
  return unpackWith(Inflate, bytes, most);
}

export function tooLargeUnpacked(): ReadError {
  return new ReadError("too-large", `Unpacked, the file is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

export function damaged(fault: string): ReadError {
  return new ReadError("malformed", `The compressed file is damaged or cut short: ${fault}.`);
}

/** Counts the bytes as they come out, since the size that a file declares may be wrong. */
function unpackWith(Stream: typeof Gunzip | typeof Inflate, bytes: Uint8Array, most: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const stream = new Stream((chunk) => {
    chunks.push(chunk);
    length += chunk.length;
  });
  try {
    for (let at = 0; at < bytes.length && length <= most; at += STEP) {
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    }
  } catch (error) {
    throw damaged((error as Error).message);
  }
  if (length > most) throw tooLargeUnpacked();

  const whole = new Uint8Array(length);
  let end = 0;
  for (const chunk of chunks) {
    whole.set(chunk, end);
    end += chunk.length;
  }
  return whole;
}
