import { checkBytes, ReadError } from "../errors.js";
import type { Grid } from "../grid.js";
import { shown } from "../options.js";
import { quoted, type Report } from "../report.js";
import { repeatsOf } from "../runs/single.js";
import { runInGoText } from "../runs/tools.js";
import type { Format } from "../types.js";
import { readDelimited } from "./delimited.js";
import { decode } from "./encoding.js";
import { isAssignment, parseJson, readJson, readJsonLines } from "./json.js";
import { looksLikeLog, readLog } from "./log.js";
import { unpack } from "./packed/unpack.js";
import { Zip } from "./packed/zip.js";
import { readSystemLog } from "./system.js";
import { readWorkbook } from "./workbook/workbook.js";

export type Input = Blob | ArrayBuffer | Uint8Array | string;

type TextFormat = Exclude<Format, "xlsx">;

const TEXT_FORMATS = {
  delimited: { read: readDelimited, title: "rows of text" },
  json: { read: readJson, title: "JSON" },
  jsonl: { read: readJsonLines, title: "JSON Lines" },
  log: { read: readLog, title: "a log" },
};

/** A lone line that is a URL, starts as a path does, or ends as the name of a table does. */
const PATH =
  /^(?:(?:https?|file):\/\/|[a-z]:[\\/]|(?:~|\.\.?)?\/\p{L})[^\n\t,;]*$|^[^\n\t,;{[]*\.(?:[ct]sv|txt|dat|log|js|(?:nd)?jsonl?|xls[xmb]?|ods|gz|zip)$/iu;
const LONGEST_PATH = 2048;

/** Turns any input into rows of cells. The content decides the format, since names often lie. */
export async function readGrid(input: Input, report: Report): Promise<Grid> {
  const { format } = report.options;
  const given = await contentOf(input);
  const name = report.options.name ?? (input as { name?: string }).name ?? "";
  if (typeof given === "string") return readText(checked(given, format), name, report);

  const content = unpack(given, name, report);
  if (content instanceof Zip !== (format === "xlsx") && format !== undefined) {
    const message = `The option format is ${quoted(format)}, but the file is ${format === "xlsx" ? "no" : "an"} xlsx workbook.`;
    throw new ReadError(format === "xlsx" ? "malformed" : "unsupported", message);
  }
  if (!(content instanceof Zip)) return readText(decode(content.bytes, report), content.name, report);
  report.guesses.format = "xlsx";
  report.note("Read the file as an xlsx workbook. Cells with a formula error are missing.");
  return readWorkbook(content, report);
}

/** The text of a file that is no workbook. */
export async function textOf(input: Input, name: string, report: Report): Promise<string> {
  const given = await contentOf(input);
  if (typeof given === "string") return tidy(given, report);
  const content = unpack(given, name, report);
  if (content instanceof Zip) throw new ReadError("unsupported", "It is a workbook.");
  return tidy(decode(content.bytes, report), report);
}

function checked(text: string, format: Format | undefined): string {
  if (format === "xlsx") throw new TypeError("A workbook must be given as bytes or a Blob, found a string.");
  if (text.length > LONGEST_PATH || !PATH.test(text)) return text;
  const advice = "Pass the file's content, such as its bytes or a Blob";
  throw new ReadError("unsupported", `The input ${quoted(text)} looks like a path or a URL. ${advice}.`);
}

function readText(raw: string, name: string, report: Report): Grid {
  const text = tidy(raw, report);
  const printed = readToolOutput(text, report);
  if (printed) return printed;
  const chosen = (report.options.format as TextFormat | undefined) ?? guessFormat(text, name);
  report.guesses.format = chosen;
  report.choices.format = Object.keys(TEXT_FORMATS) as Format[];
  if (chosen !== "delimited") report.note(`Read the file as ${TEXT_FORMATS[chosen].title}.`);
  return TEXT_FORMATS[chosen].read(text, report);
}

/** What some tools print has a layout of their own. A caller who describes the layout has it read as any other text. */
function readToolOutput(text: string, report: Report): Grid | undefined {
  const { format = "delimited", delimiter, headerRow } = report.options;
  if (format !== "delimited" || delimiter !== undefined || headerRow !== undefined) return undefined;
  const run = runInGoText(text);
  const grid = run ? repeatsOf(run, report) : readSystemLog(text, report);
  if (grid) report.guesses.format = format;
  return grid;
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

function guessFormat(text: string, name: string): TextFormat {
  if (isAssignment(text)) return "json";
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
