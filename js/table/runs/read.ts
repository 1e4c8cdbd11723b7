import { checkShape, ReadError } from "../errors.js";
import { checkOptions, isRecord, shown } from "../options.js";
import { counted, listed, Report } from "../report.js";
import { fromEpoch } from "../time/counted.js";
import type { Column, ReadOptions, RunFile, Table } from "../types.js";
import { DateReader } from "../values/dates.js";
import { benchmarkColumns } from "./columns.js";
import { readRun } from "./run.js";
import type { Run } from "./tools.js";

const PREVIEW = { rows: 30, cells: 50 };
/** The digits of a hash are no number, but nothing is lost by ordering them as one. */
const BY_NAME = new Intl.Collator("en", { numeric: true });

interface Dated extends Run {
  file: string;
  time: number;
}

/**
 * Reads the files that a benchmark tool wrote, one for each run, as a table with a row for each file and a column for
 * each benchmark. A file that cannot be read is named in `doubts`. If none can be, it rejects with a `ReadError`.
 */
export async function readRuns(
  files: readonly RunFile[],
  options: Pick<ReadOptions, "encoding" | "onProgress"> = {},
): Promise<Table> {
  checkOptions(options);
  if (
    !Array.isArray(files) ||
    !files.every((file) => isRecord(file) && typeof file.name === "string" && "content" in file)
  ) {
    throw new TypeError(`The files must be an array of { name, content }, found ${shown(files)}.`);
  }
  const [report, dates] = [new Report(options), new DateReader("ymd")];
  const runs = await readEach(files, dates, report);
  const untimed = runs.filter(({ time }) => Number.isNaN(time));
  const isTimed = untimed.length === 0 && runs.some(({ time }, _, [first]) => time !== first.time || runs.length === 1);
  runs.sort((a, b) => (isTimed ? a.time - b.time : 0) || BY_NAME.compare(a.file, b.file));
  report.note(`Read ${counted(runs.length, "run")} of ${listed([...new Set(runs.map(({ tool }) => tool))])}.`);
  report.note(`The rows are in the order of ${isTimed ? "the times in the files" : "the files' names"}.`);
  if (untimed.length > 0 && untimed.length < runs.length) {
    report.doubt(
      "time",
      `There is no time in ${listed(untimed.map(({ file }) => file))}, so all the runs are in the order of their names.`,
    );
  } else if (
    !isTimed &&
    runs.length > 2 &&
    runs.every(({ file }) => /(^|[^a-z\d])(?=\d*[a-f])[\da-f]{7,}([^a-z\d]|$)/.test(file) && !/^\d+\D.*[-_]/.test(file))
  ) {
    report.doubt(
      "time",
      "The files have no times and are named by hashes, so their order may be wrong. Start each name with a date or a number.",
    );
  }

  const benchmarks = benchmarkColumns(runs, report);
  checkShape(runs.length, benchmarks.length);
  const columns = [identifiers(runs, benchmarks), ...benchmarks];
  return {
    columns,
    time: isTimed ? { name: "time", values: Float64Array.from(runs, ({ time }) => time) } : null,
    ...(isTimed && dates.seen.zoneless && !dates.seen.zone && { isWallClock: true }),
    notes: report.notes(),
    guesses: {},
    choices: {},
    doubts: report.doubts,
    preview: previewOf(columns, runs.length),
  };
}

async function readEach(files: readonly RunFile[], dates: DateReader, report: Report): Promise<Dated[]> {
  const [runs, failures]: [Dated[], [string, ReadError][]] = [[], []];
  const { encoding } = report.options;
  if (encoding !== undefined) report.guesses.encoding = encoding;
  for (const [nth, { name: file, content }] of files.entries()) {
    try {
      const { time, ...run } = await readRun(content, file, new Report({ encoding }));
      runs.push({ ...run, file, time: typeof time === "number" ? fromEpoch(time) : dates.read(String(time ?? "")) });
    } catch (error) {
      if (!(error instanceof ReadError) || error.code === "bad-option") throw error;
      failures.push([file, error]);
      report.warn("format", `Passed over "${file}". ${error.message}`);
    }
    report.progress((nth + 1) / files.length);
  }
  if (runs.length > 0) return runs;
  const [file, error] = failures[0] ?? [];
  throw error
    ? new ReadError(error.code, `No file could be read as a run. The first is "${file}". ${error.message}`)
    : new ReadError("empty", "There are no files.");
}

function identifiers(runs: Dated[], benchmarks: Column[]): Column {
  const commits = runs.map(({ commit }) =>
    typeof commit === "string" || typeof commit === "number" ? String(commit) : "",
  );
  const wanted = commits.some(Boolean) ? "commit" : "file";
  const name = benchmarks.some((column) => column.name === wanted) ? `${wanted} id` : wanted;
  return {
    name,
    type: "category",
    values: runs.map(({ file }, row) => commits[row] || file),
    role: "id",
    allowedTypes: [],
  };
}

function previewOf(columns: Column[], rows: number): Table["preview"] {
  const shown = columns.slice(0, PREVIEW.cells);
  const cellsOf = (row: number) =>
    shown.map(({ name, values }) => (row === 0 ? name : Number.isNaN(values[row - 1]) ? "" : String(values[row - 1])));
  return Array.from({ length: Math.min(rows + 1, PREVIEW.rows) }, (_, row) => ({
    row: row + 1,
    use: row === 0 ? "header" : "data",
    cells: cellsOf(row),
  }));
}
