import { MAX_FILE_BYTES, ReadError } from "../../errors.js";
import { quoted } from "../../report.js";
import { damaged, inflate, tooLargeUnpacked } from "./inflate.js";

const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ENTRY_SIGNATURE = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  size: number;
  packed: Uint8Array;
}

/**
 * A zip archive, whose files are unpacked on request and share one size limit. fflate's own `unzipSync` trusts the
 * declared sizes, and silently cuts a longer file short.
 */
export class Zip {
  /** By lower-case name, as the parts of a workbook are looked up. */
  private readonly entries: Map<string, Entry>;
  private room = MAX_FILE_BYTES;

  constructor(bytes: Uint8Array) {
    try {
      this.entries = new Map(readDirectory(bytes).map((entry) => [entry.name.toLowerCase(), entry]));
    } catch {
      throw damaged("its list of contents cannot be read");
    }
  }

  get names(): string[] {
    return Array.from(this.entries.values(), ({ name }) => name);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  read(name: string): Uint8Array {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`it lacks ${quoted(name)}`);
    const { isEncrypted, method, size, packed } = entry;
    if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
      const obstacle = isEncrypted ? "is protected by a password" : "is not compressed with deflate";
      throw new ReadError("unsupported", `In the zip archive, ${quoted(name)} ${obstacle}. Unpack it first.`);
    }
    if (size > this.room) throw tooLargeUnpacked();
    const bytes = method === STORED ? packed : inflate(packed, this.room);
    if (bytes.length !== size) throw damaged(`${quoted(name)} has ${bytes.length} bytes, not ${size}`);
    this.room -= size;
    return bytes;
  }
}

/** The central directory, as PKWARE's APPNOTE lays it out. Throws if an offset points outside the file. */
function readDirectory(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));

  let end = bytes.length - 22;
  while (u32(end) !== END_SIGNATURE) end--;
  const isZip64 = end >= 20 && u32(end - 20) === ZIP64_LOCATOR_SIGNATURE;
  const entries: Entry[] = [];
  for (let at = isZip64 ? u64(u64(end - 12) + 48) : u32(end + 16); u32(at) === ENTRY_SIGNATURE; ) {
    const extras = at + 46 + u16(at + 28);
    const [size, packedSize, header] = widened([u32(at + 24), u32(at + 20), u32(at + 42)], extras);
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    entries.push({
      name: new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll("\\", "/"),
      isEncrypted: (u16(at + 8) & 1) === 1,
      method: u16(at + 10),
      size,
      packed: bytes.subarray(start, start + packedSize),
    });
    at = extras + u16(at + 30) + u16(at + 32);
  }
  return entries;

  /** Numbers that may not fit in 32 bits are in the extra field of type 1, in the same order. */
  function widened<Numbers extends number[]>(numbers: [...Numbers], extras: number): Numbers {
    if (!numbers.includes(IN_ZIP64_FIELD)) return numbers;
    let [field, nth] = [extras, 0];
    while (u16(field) !== 1) field += 4 + u16(field + 2);
    return numbers.map((number) => (number === IN_ZIP64_FIELD ? u64(field + 4 + 8 * nth++) : number)) as Numbers;
  }
}
