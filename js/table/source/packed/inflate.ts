import { Gunzip, Inflate } from "fflate";
import { MAX_FILE_BYTES, ReadError } from "../../errors.js";

/** Deflate packs at most about 1,000 to 1, so a step overshoots the limit by 16 MiB at worst. */
const STEP = 1 << 14;

const GZIP_START = 0x1f;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/**
 * fflate takes a stream that stops early for a whole one, and padding for a damaged one. What settles both is whether
 * the last member is followed by its checksum and its length.
 */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const output = new Output(MAX_FILE_BYTES);
  let member = { packed: 0, unpacked: 0 };
  const stream = new Gunzip(output.add);
  stream.onmember = (packed) => {
    member = { packed, unpacked: output.length };
  };
  const fault = output.fill(stream, bytes);
  const whole = output.joined();
  const [last, view] = [whole.subarray(member.unpacked), new DataView(bytes.buffer, bytes.byteOffset, bytes.length)];
  const checksum = crc32(last);
  for (let at = bytes.length - 8; at >= member.packed + 12; at--) {
    const isTrailer = view.getUint32(at, true) === checksum && view.getUint32(at + 4, true) === last.length;
    if (isTrailer && bytes[at + 8] !== GZIP_START) return whole;
  }
  throw damaged(fault ?? "it does not end with the checksum of its content");
}

export function inflate(bytes: Uint8Array, most: number): Uint8Array {
  const output = new Output(most);
  const fault = output.fill(new Inflate(output.add), bytes);
  if (fault !== undefined) throw damaged(fault);
  return output.joined();
}

export function tooLargeUnpacked(): ReadError {
  return new ReadError("too-large", `Unpacked, the file is over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

export function damaged(fault: string): ReadError {
  return new ReadError("malformed", `The compressed file is damaged or cut short: ${fault}.`);
}

/** Counts the bytes as they come out, since the size that a file declares may be wrong. */
class Output {
  length = 0;
  private readonly chunks: Uint8Array[] = [];

  constructor(private readonly most: number) {}

  readonly add = (chunk: Uint8Array): void => {
    this.chunks.push(chunk);
    this.length += chunk.length;
  };

  /** Gives the `stream` all the `bytes`, and returns what it complains of, if anything. */
  fill(stream: Gunzip | Inflate, bytes: Uint8Array): string | undefined {
    let fault: string | undefined;
    try {
      for (let at = 0; at < bytes.length && this.length <= this.most; at += STEP) {
        stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
      }
    } catch (error) {
      fault = (error as Error).message;
    }
    if (this.length > this.most) throw tooLargeUnpacked();
    return fault;
  }

  joined(): Uint8Array {
    const whole = new Uint8Array(this.length);
    let end = 0;
    for (const chunk of this.chunks) {
      whole.set(chunk, end);
      end += chunk.length;
    }
    return whole;
  }
}
