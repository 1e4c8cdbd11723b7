import { ReadError } from "../errors.js";
import { type Grid, gridOf, share } from "../grid.js";
import { isRecord } from "../options.js";
import { listed, type Report, Tally } from "../report.js";
import { AS_RUNS, refuseOneRun } from "../runs/single.js";
import { runInJson } from "../runs/tools.js";
import { isValue, kindOf } from "../values/kinds.js";
import { monitoredSeries } from "./monitoring.js";
import { Records, toCell } from "./records.js";
import { refuseFailedReply } from "./replies.js";
import { chooseSheet } from "./sheets.js";
import { checkCellsIn } from "./size.js";

type Entry = [name: string, value: unknown];

/** A table inside a document: rows, equally long columns, or series that are already joined. */
type Found = { name: string; size: number } & (
  | { rows: unknown[] }
  | { columns: [string, unknown[]][] }
  | { grid: Grid }
);

const DEEPEST = 8;

/** A string to leave alone, or what Python and people write that JSON forbids: NaN, comments and a last comma. */
const LOOSE = /("[^"\\\n]*(?:\\.[^"\\\n]*)*")|(NaN|-?Infinity)|\/\/.*|,(?=\s*[\]}])/g;

/** The start of a script that only gives its data a name, such as `window.BENCHMARK_DATA = `. */
const ASSIGNMENT =
  /^\s*(?:(?:(?:window|self|globalThis|module)\.|(?:export )?(?:var|let|const) )[\w$.]+\s*=|export default)\s*(?=[[{])/;

export function isAssignment(text: string): boolean {
  return ASSIGNMENT.test(text);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(text.replace(LOOSE, (_, string, special) => string ?? (special ? `"${special}"` : "")));
  }
}

/** One value, or else a list of those that follow one another, as jq prints them. */
export function parseDocument(text: string): unknown {
  try {
    return parseJson(isAssignment(text) ? text.replace(ASSIGNMENT, "").trimEnd().replace(/;$/, "") : text);
  } catch (error) {
    try {
      return parseJson(`[${text.replace(/(?<=[\]}])\s*\n(?=[[{])/g, ",")}]`);
    } catch {
      const message = `The file is not valid JSON: ${(error as Error).message}.`;
      throw new ReadError("malformed", message, "format", ["jsonl", "delimited"]);
    }
  }
}

export function readJson(text: string, report: Report): Grid {
  checkCellsIn(text, ",", true);
  const document = parseDocument(text);
  if (report.options.sheet === undefined) {
    refuseFailedReply(document);
    refuseOneRun(runInJson(document));
  }
  const tables = findTables(document, "", 0);
  if (tables.length === 0)
    throw new ReadError(
      "empty",
      `The JSON holds no array of numbers, records or columns.${isRecord(document) ? ` If it is one run of many, ${AS_RUNS}.` : ""}`,
    );
  const table = chooseSheet(tables, "array", report);
  if (table.name !== "$") report.note(`Read the data at ${table.name}, and nothing else in the JSON.`);
  if ("grid" in table) return table.grid;
  if ("rows" in table) return fromRows(table.rows);

  const names = table.columns.map(([name]) => name);
  if (isRecord(document) && table.name === "$") {
    const others = Object.keys(document).filter((key) => !Array.isArray(document[key]) && !isRecord(document[key]));
    if (others.length > 0) report.note(`Passed over the JSON's fields ${listed(others)}.`);
  }
  const records = new Records();
  for (let row = 0; row < (table.columns[0]?.[1].length ?? 0); row++) {
    records.add(Object.fromEntries(table.columns.map(([, values], at) => [names[at], values[row]])));
  }
  return records;
}

export function readJsonLines(text: string, report: Report): Grid {
  checkCellsIn(text, ",", true);
  const records = new Records();
  const arrays: unknown[] = [];
  const broken = new Tally();
  const lines = text.split("\n");
  lines.forEach((line, at) => {
    if (at % 16384 === 0) report.progress(0.05 + (0.45 * at) / lines.length);
    if (line.trim() === "") return;
    try {
      const row = parseJson(line);
      if (Array.isArray(row)) arrays.push(row);
      else records.add(row);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      broken.add(`line ${at + 1}`, line);
      if (broken.count > 10 + at / 2) throw brokenLines(broken);
    }
  });
  if (broken.count > records.length - 1 + arrays.length) throw brokenLines(broken);
  if (broken.count > 0) report.note(`Passed over ${broken.describe("line", "of invalid JSON")}.`);
  if (arrays.length > 0 && records.length > 1) throw new ReadError("malformed", "The lines mix arrays and records.");
  return arrays.length > 0 ? fromRows(arrays) : records;
}

function brokenLines(broken: Tally): ReadError {
  const message = `The file is not JSON Lines: it has at least ${broken.describe("line", "of invalid JSON")}.`;
  return new ReadError("malformed", message, "format", ["json", "delimited"]);
}

function fromRows(rows: unknown[]): Grid {
  if (rows.every((row) => row === null || Array.isArray(row))) {
    return gridOf(rows.map((row) => (row === null ? ["", ""] : row.map(toCell))));
  }
  const records = new Records();
  for (const row of rows) records.add(row);
  return records;
}

function findTables(node: unknown, path: string, depth: number): Found[] {
  if (depth > DEEPEST || typeof node !== "object" || node === null) return [];
  const parts = plainTables(node, path, depth);
  const grid = monitoredSeries(node);
  if (!grid) return parts;
  // The parts can still be asked for by name, but are no rivals to the whole.
  const whole = { name: path || "$", grid, size: grid.length * grid.width(0) };
  return [whole, ...parts.flatMap((part) => (part.name === whole.name ? [] : { ...part, size: 0, isPart: true }))];
}

function plainTables(node: object, path: string, depth: number): Found[] {
  const name = path || "$";
  const within = (entries: Entry[]) =>
    entries.flatMap(([key, value]) => findTables(value, path ? `${path}.${key}` : key, depth + 1));
  const asRows = (rows: unknown[]): Found[] => [{ name, rows, size: rows.length * breadth(rows[0]) }];
  const asColumns = (columns: [string, unknown[]][]): Found[] => [
    { name, columns, size: columns.length * (columns[0]?.[1].length ?? 0) },
  ];

  if (Array.isArray(node)) {
    // A short list of records that each hold a longer list is a list of series.
    const inner = node.length <= 100 && node.every(isRecord) ? within(Object.entries(node)) : [];
    const isWrapper = inner.some((table) => table.size > Math.max(8, node.length) || node.length === 1);
    if (isWrapper) return [...inner, { name, rows: node, size: 0 }];
    return node.length > 0 ? asRows(node) : [];
  }
  const record = node as Record<string, unknown>;
  const columns = turingColumns(record) ?? pandasColumns(record);
  if (columns) return asColumns(columns);
  const rows = splitRows(record) ?? keyedRows(record);
  if (rows) return asRows(rows);

  const entries = Object.entries(record);
  const lists = entries.filter((entry): entry is [string, unknown[]] => isFlatList(entry[1]));
  const longest = lists.reduce((most, [, list]) => Math.max(most, list.length), 0);
  const even = new Map(lists.filter(([, list]) => list.length === longest));
  const inner = within(entries.filter(([key]) => !even.has(key)));
  if (even.size === 0) return inner;
  // Nested lists of the same length are more columns, as in `{ time: [], values: { a: [], b: [] } }`.
  const apart: Found[] = [];
  for (const table of inner) {
    if (!("columns" in table) || table.columns[0]?.[1].length !== longest) apart.push(table);
    else for (const [key, list] of table.columns) even.set(even.has(key) ? `${table.name}.${key}` : key, list);
  }
  return [...asColumns([...even]), ...apart];
}

function breadth(row: unknown): number {
  return typeof row === "object" && row !== null ? Object.keys(row).length : 1;
}

function isFlatList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0 && value.every((item) => item === null || typeof item !== "object");
}

/** The Turing Change Point Dataset: `{ time: { raw }, series: [{ label, raw }] }`. */
function turingColumns({ time, series }: Record<string, unknown>): [string, unknown[]][] | undefined {
  if (!Array.isArray(series) || series.length === 0 || !series.every((one) => Array.isArray(one?.raw))) return;
  const columns = series.map((one, at): [string, unknown[]] => [String(toCell(one.label) || `V${at + 1}`), one.raw]);
  if (isRecord(time) && Array.isArray(time.raw)) columns.unshift(["time", time.raw]);
  if (new Set(columns.map(([, values]) => values.length)).size === 1) return columns;
  throw new ReadError("malformed", "The series and times in the JSON differ in length.");
}

/** What pandas writes by default: `{ column: { index: value } }`. */
function pandasColumns(record: Record<string, unknown>): [string, unknown[]][] | undefined {
  const entries = Object.entries(record);
  const first = entries[0]?.[1];
  if (!isRecord(first) || !isIndex(Object.keys(first)) || !isFlatList(Object.values(first))) return;
  if (!entries.every((entry): entry is [string, Record<string, unknown>] => isRecord(entry[1]))) return;
  const keys = [...new Set(entries.flatMap(([, column]) => Object.keys(column)))];
  const columns = entries.map(([name, column]): [string, unknown[]] => [name, keys.map((key) => column[key])]);
  return [["index", keys], ...columns];
}

/** Names apart from rows: `{ columns, index, data }` or `{ columns, values }`. */
function splitRows({ columns, index, data, values, rows }: Record<string, unknown>): unknown[] | undefined {
  const body = data ?? values ?? rows;
  if (!isFlatList(columns) || !Array.isArray(body) || !body.every(Array.isArray)) return;
  return body.map((row, at) => {
    const cells = row.map((cell, column) => [columns[column] ?? column, cell]);
    return Object.fromEntries(Array.isArray(index) ? [["index", index[at]], ...cells] : cells);
  });
}

/** Rows under their dates or numbers: `{ "2024-01-01": 5 }` or `{ "2024-01-01": { open, close } }`. */
function keyedRows(record: Record<string, unknown>): unknown[] | undefined {
  const keys = Object.keys(record);
  if (!isIndex(keys) || Object.values(record).every(Array.isArray)) return;
  const name = kindOf(keys[0] ?? "") === "date" ? "date" : "index";
  return Object.entries(record).map(([key, row]) => ({ [name]: key, ...(isRecord(row) ? row : { value: row }) }));
}

function isIndex(keys: string[]): boolean {
  return share(keys.slice(0, 50), isValue) === 1;
}
