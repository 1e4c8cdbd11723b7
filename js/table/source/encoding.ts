import { ReadError } from "../errors.js";
import { counted, quoted, type Report } from "../report.js";
import { decodeKorean } from "./korean.js";

/** Legacy code pages, likeliest first, each with a pattern for what its own language's text looks like. */
const CODE_PAGES: Record<string, RegExp> = {
  "windows-1252": /(?<![\u0080-\uffff])[À-ÿŒœŠšŽž€£¥°µ²³§±–—‘’“”…«»\u00a0]{1,2}(?![\u0080-\uffff])/g,
  "windows-1251": /(?<![A-Za-zЁ-ё])(?:[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+)(?![A-Za-zЁ-ё])|[№«»°–—\u00a0]/g,
  shift_jis: /[\u4e00-\u9fff]*[\u3040-\u30ff][\u3000-\u30ff\u4e00-\u9fff]*/g,
  "euc-kr": /[\uac00-\ud7a3]/g,
  gbk: /[\u4e00-\u9fff\u3000-\u303f\uff01-\uff5e]/g,
};
const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", ...Object.keys(CODE_PAGES), "big5", "windows-1250", "macintosh"];

/** What windows-1252 puts at 0x80 to 0x9F, where Node 20 gives control codes. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const SAMPLE_BYTES = 4096;

export function decode(bytes: Uint8Array, report: Report): string {
  report.choices.encoding = [...ENCODINGS];
  const marked = report.options.encoding ?? utf16(bytes);
  const text = decodeAs(bytes, marked ?? "utf-8");
  const damaged = occurrences(text, /\ufffd/g);
  const isUtf8 = damaged === 0 || occurrences(text, /[\u0080-\ufffc]/g, damaged) >= damaged;
  if (marked === undefined && !isUtf8) return decodeLegacy(bytes, report);

  const encoding = marked ?? "utf-8";
  report.guesses.encoding = encoding;
  if (encoding !== "utf-8") report.note(`Read the text as ${encoding}.`);
  if (damaged > 0)
    report.doubt("encoding", `Put \ufffd for ${counted(damaged, "character")} not valid in ${encoding}.`);
  return text;
}

function decodeLegacy(bytes: Uint8Array, report: Report): string {
  const firstForeign = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1);
  const sample = bytes.subarray(firstForeign, firstForeign + SAMPLE_BYTES);
  const scores = Object.entries(CODE_PAGES).map(([encoding, native]) => {
    const text = decodeAs(sample, encoding);
    return 1 - occurrences(text.replace(native, ""), /[^\0-\x7f]/g) / Math.max(1, occurrences(text, /[^\0-\x7f]/g));
  });
  // The sample may end inside a character, so a nearly perfect score is as good as the best.
  const best = Math.max(...scores);
  const encoding = Object.keys(CODE_PAGES)[scores.findIndex((score) => score >= best - 0.05)] ?? "windows-1252";
  const example = /[^\s,;"]{0,20}[^\0-\x7f][^\s,;"]*/.exec(decodeAs(sample, encoding))?.[0] ?? "";
  report.guesses.encoding = encoding;
  report.doubt("encoding", `The text is not UTF-8. Read it in the encoding ${encoding}, giving ${quoted(example)}.`);
  return decodeAs(bytes, encoding);
}

/** UTF-16 shows itself by its mark, or by the zero half of each ASCII character. */
export function utf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const [even = 0, odd = 0] = [0, 1].map((side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(even - odd) <= head.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const decoder = decoderFor(encoding);
  if (decoder.encoding === "euc-kr") return decodeKorean(bytes, decoder);
  const text = decoder.decode(bytes);
  if (decoder.encoding !== "windows-1252") return text;
  return text.replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}

function decoderFor(encoding: string) {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new ReadError("bad-option", `The encoding ${quoted(encoding)} is not known.`, "encoding", ENCODINGS);
  }
}

function occurrences(text: string, pattern: RegExp, most = Number.POSITIVE_INFINITY): number {
  let count = 0;
  while (count < most && pattern.test(text)) count++;
  return count;
}
