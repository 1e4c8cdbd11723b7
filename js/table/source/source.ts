import { checkBytes, ReadError } from "../errors.js";
import type { Grid } from "../grid.js";
import { shown } from "../options.js";
import type { Report } from "../report.js";
import type { Format } from "../types.js";
import { readDelimited } from "./delimited.js";
import { decode } from "./encoding.js";
import { parseJson, readJson, readJsonLines } from "./json.js";
import { looksLikeLog, readLog } from "./log.js";
import { readWorkbook } from "./xlsx.js";

export type Input = Blob | ArrayBuffer | Uint8Array | string;

const TEXT_FORMATS = {
  delimited: { read: readDelimited, title: "rows of text" },
  json: { read: readJson, title: "JSON" },
  jsonl: { read: readJsonLines, title: "JSON Lines" },
  log: { read: readLog, title: "a log" },
};

/** The first bytes of files that people mistake for a table that can be read. */
const FOREIGN: [signature: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "an old or password-protected Excel workbook. Save it as plain xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["\xff\xfe\0\0", "in the UTF-32 encoding. Save it as UTF-8"],
  ["%PDF-", "a PDF. Export the table as CSV"],
  ["PAR1\x15", "in the Parquet format. Export it as CSV"],
  ["SQLite format", "a SQLite database. Export a table as CSV"],
];

/** Turns any input into rows of cells. The content decides the format, since names often lie. */
export async function readGrid(input: Input, report: Report): Promise<Grid> {
  const { format } = report.options;
  const content = await contentOf(input);
  const start = typeof content === "string" ? "" : String.fromCharCode(...content.subarray(0, 16));
  if (format === "xlsx" || (format === undefined && start.startsWith("PK\x03\x04"))) {
    if (typeof content === "string")
      throw new TypeError("A workbook must be given as bytes or a Blob, found a string.");
    report.guesses.format = "xlsx";
    report.note("Read the file as an xlsx workbook. Cells with a formula error are missing.");
    return readWorkbook(content, report);
  }
  const advice = FOREIGN.find(([signature]) => start.startsWith(signature))?.[1];
  if (advice) throw new ReadError("unsupported", `The file is ${advice}.`);

  const text = tidy(typeof content === "string" ? content : decode(content, report), report);
  const chosen = format ?? guessFormat(text, report.options.name ?? (input as { name?: string }).name ?? "");
  report.guesses.format = chosen;
  report.choices.format = Object.keys(TEXT_FORMATS) as Format[];
  if (chosen !== "delimited") report.note(`Read the file as ${TEXT_FORMATS[chosen].title}.`);
  return TEXT_FORMATS[chosen].read(text, report);
}

/** Tells inputs by their shape, since `instanceof` fails for one made in another frame or sandbox. */
async function contentOf(input: Input): Promise<Uint8Array | string> {
  if (typeof input === "string") {
    checkBytes(input.length);
    return input;
  }
  if (typeof (input as Blob | undefined)?.arrayBuffer === "function") {
    checkBytes((input as Blob).size);
    return new Uint8Array(await (input as Blob).arrayBuffer());
  }
  const kind = Object.prototype.toString.call(input);
  if (kind !== "[object Uint8Array]" && kind !== "[object ArrayBuffer]") {
    const found = typeof input === "object" && input !== null ? kind : shown(input);
    throw new TypeError(`The input must be a Blob, an ArrayBuffer, a Uint8Array or a string, found ${found}.`);
  }
  checkBytes((input as ArrayBuffer).byteLength);
  return ArrayBuffer.isView(input) ? input : new Uint8Array(input as ArrayBuffer);
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are what is looked for
const CONTROL = /[\x01-\x08\x0e-\x19\x1c-\x1e]/g;
const DEBRIS = /\x1b\[[\d;]*m|[\0\x1a\ufeff]/g;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

/** One kind of line end, and none of what terminals, padding and Markdown leave around the data. */
function tidy(raw: string, report: Report): string {
  const head = raw.slice(0, 4096);
  if ((head.match(CONTROL)?.length ?? 0) > head.length / 50) {
    throw new ReadError("unsupported", "The file is binary, not text or an xlsx workbook.");
  }
  const unmarked = raw.startsWith("\ufeff") ? raw.slice(1) : raw;
  let text = unmarked.replace(DEBRIS, "");
  if (text.length < unmarked.length) report.note("Removed control characters from the text.");
  if (text.includes("\r")) text = text.replace(/\r(?:\r?\n)?/g, "\n");
  const fence = /^\s*```.*/.exec(text)?.[0];
  if (fence !== undefined) {
    text = text.slice(fence.length).replace(/\n```\s*$/, "\n");
    report.note("Passed over a code fence around the data.");
  }
  if (!/\S/.test(text)) throw new ReadError("empty", "The file is empty.");
  return text;
}

function guessFormat(text: string, name: string): Exclude<Format, "xlsx"> {
  const lines = text
    .trimStart()
    .slice(0, 1 << 16)
    .split("\n", 50)
    .filter((line) => /\S/.test(line) && !/^(\/\/|# )/.test(line));
  const [first = "", second] = lines;
  if (/^<(\?xml|!doctype|html|table)/i.test(first)) {
    throw new ReadError("unsupported", "The file is HTML or XML. Open it in a spreadsheet and save it as xlsx or CSV.");
  }
  const opensJson = /^(\{\s*("|\}|$)|\[\s*([[{"\]]|$|(null|true|false|NaN|-?[\d.eE+-]+)\s*(,|\]\s*$|$)))/.test(first);
  if (opensJson || (/\.(jsonl?|ndjson)$/i.test(name) && /^[[{]/.test(first))) {
    const isLong = text.length > 1 << 16 && second === undefined && /[\]}]\n[[{]/.test(text);
    const isLines = second === undefined ? first.startsWith("{") && /\.(jsonl|ndjson)$/i.test(name) : isJson(first);
    return isLines || isLong ? "jsonl" : "json";
  }
  return looksLikeLog(lines) ? "log" : "delimited";
}

function isJson(line: string): boolean {
  try {
    parseJson(line);
    return true;
  } catch {
    return false;
  }
}
