// Reads new lines beneath a sample of earlier ones, so that one line reads as it would in a file.
import { firstFrom } from "../report/figures.js";
import { isPresent, pick } from "../report/sources.js";
import { type Column, type ColumnRole, ReadError, type ReadOptions, readTable, type Table } from "../table/index.js";
import { isNamed } from "../table/names.js";
import { quoted } from "../table/report.js";
import { warnOfDoubts } from "./mistakes.js";
import { warn } from "./terminal.js";

/** The layout is guessed from this many lines, which is fewer than a detector needs to confirm most changes. */
export const SAMPLE_LINES = 12;
/** Each series has a detector and each field a line in the sample, so names that never repeat would use up the memory. */
export const [MOST_SERIES, MOST_FIELDS] = [10_000, 1000];
const NAME = "standard input";

/** How many lines were read, and how many of the next a survey must see first, since the first of them has something new. */
interface Progress {
  taken: number;
  next: number;
}

const labelsIn = ({ values }: Column) => new Set(Array.from(values).filter(isPresent));
const readLines = (lines: string[], options: ReadOptions) => readTable(`${lines.join("\n")}\n`, options);

/** Nothing, if the lines cannot be read. */
function tryLines(lines: string[], options: ReadOptions): Promise<Table | undefined> {
  return readLines(lines, options).catch((error) => {
    if (error instanceof ReadError) return undefined;
    throw error;
  });
}

export class LineReader {
  /** The first lines, and each that brought something new; and those as a table. */
  private lines: string[] = [];
  private sample?: Table;
  private guesses: ReadOptions;
  /** What each column is for. One is absent until it has a value, and a column of text until it has two. */
  private readonly roles = new Map<string, ColumnRole>();
  /** Whether the sample's own rows have yet to be given out. */
  private isFresh = true;

  constructor(private readonly reading: ReadOptions) {
    this.guesses = { transposed: false, ...reading };
  }

  get isOpen(): boolean {
    return this.sample !== undefined;
  }

  /** Learns the layout from the next `lines`. Returns false if it needs more, which it never does of the `last` ones. */
  async survey(lines: string[], isLast: boolean): Promise<boolean> {
    const table = this.sample ? await this.readAlone(lines) : await readLines(lines, this.guesses);
    if (table && mayBeStacked(table) && !isLast && lines.length < 3 * MOST_SERIES) return false;
    if (table && !this.sample) {
      warnOfDoubts(NAME, table);
      this.guesses = table.guesses;
    }
    this.lines.push(...lines.slice(0, this.sample ? 1 : SAMPLE_LINES));
    const unkeyed = { ...this.guesses, seriesKey: null, types: undefined };
    const { columns } = await readLines(this.lines, unkeyed);
    const present = columns.filter(({ role }) => role !== "empty");
    const keys = [this.guesses.seriesKey, table?.guesses.seriesKey].flat();
    const seriesKey = [...new Set(keys)].filter((key) => columns.some(({ name }) => name === key)) as string[];
    // A few lines cannot show that a column holds only whole numbers, or only 0 and 1.
    const reals = present.flatMap(({ name, type }) =>
      type === "category" || seriesKey.includes(name) ? [] : [[name, "real"]],
    );
    const types = { ...Object.fromEntries(reals), ...this.reading.types };
    this.guesses = { ...this.guesses, seriesKey: seriesKey.length > 0 ? seriesKey : null, types };
    this.sample = await readLines(this.lines, this.guesses);
    for (const column of this.sample.columns) this.decide(column, table);
    return true;
  }

  /** These `lines` with no sample, but for its heading. */
  private readAlone(lines: string[]): Promise<Table | undefined> {
    const heading = this.lines.slice(0, this.guesses.headerRow ?? 0);
    const { seriesKey, types } = this.reading;
    return tryLines([...heading, ...lines], { ...this.guesses, seriesKey, types });
  }

  private decide(column: Column, surveyed: Table | undefined): void {
    const { name, type } = column;
    if (column.role === "key") this.roles.set(name, "key");
    if (this.roles.has(name) || labelsIn(column).size < (type === "category" ? 2 : 1)) return;
    const { role } = surveyed?.columns.find((other) => other.name === name && other.role !== "empty") ?? column;
    // A number that holds still at first, as a count of errors does, may yet change.
    this.roles.set(name, role === "constant" ? "signal" : role);
    if (this.roles.size === MOST_FIELDS) warn(`${NAME}: it has ${MOST_FIELDS} fields, and any more are passed over`);
  }

  /** Stops before a line with something new. One that cannot be read is passed over, since a feed must outlive it. */
  async *read(lines: string[]): AsyncGenerator<Table, Progress> {
    const unseen = this.isFresh ? lines.slice(SAMPLE_LINES) : lines;
    const table = await tryLines([...this.lines, ...unseen], this.guesses);
    const novel = this.roles.size < MOST_FIELDS ? table?.columns.filter((column) => this.isNovel(column)) : [];
    if (table && novel?.length === 0) {
      yield this.newRows(table);
      return { taken: lines.length, next: 0 };
    }
    if (lines.length === 1) {
      if (novel?.length) return { taken: 0, next: novel.some(({ type }) => type === "category") ? SAMPLE_LINES : 1 };
      warn(`${NAME}: passed over a line that cannot be read, ${quoted(lines[0])}`);
      return { taken: 1, next: 0 };
    }
    const half = this.isFresh ? SAMPLE_LINES : lines.length >> 1;
    const early = yield* this.read(lines.slice(0, half));
    if (early.next > 0) return early;
    const { taken, next } = yield* this.read(lines.slice(half));
    return { taken: half + taken, next };
  }

  private isNovel(column: Column): boolean {
    if (this.roles.has(column.name)) return false;
    const known = this.sample?.columns.find(({ name }) => name === column.name);
    return labelsIn(column).size > (known ? labelsIn(known).size : 0);
  }

  private newRows(table: Table): Table {
    const sample = this.sample as Table;
    const known = this.isFresh ? 0 : sample.columns[0].values.length;
    const [old, all] = [sample.time?.values, table.time?.values];
    // The reader sorts by time, so a row that comes very late lands among the first ones.
    const late = old && all && known > 0 ? firstFrom(all, old[known - 1]) - firstFrom(old, old[known - 1]) : 0;
    const first = known + late;
    const rows = new Uint32Array(Math.max(0, table.columns[0].values.length - first)).map((_, nth) => first + nth);
    this.isFresh = false;
    return {
      ...table,
      time: table.time && { ...table.time, values: pick(table.time.values, rows) as Float64Array },
      columns: table.columns.map((column) => ({
        ...column,
        role: this.roles.get(column.name) ?? (labelsIn(column).size > 0 ? "constant" : "empty"),
        ...this.inFirstUnit(column, rows, late),
      })),
    };
  }

  /** The reader gives a column of "ms" and "s" the commoner unit. The first rows, read both ways, give the factor. */
  private inFirstUnit(
    { name, unit, values }: Column,
    rows: Uint32Array,
    late: number,
  ): Pick<Column, "unit" | "values"> {
    const [picked, old] = [pick(values, rows), this.sample?.columns.find((column) => column.name === name)];
    const at = old && old.unit !== unit ? Array.from(old.values).findLastIndex(Boolean) : -1;
    const factor = Number(old?.values[at]) / Number(values[at + late]);
    if (!(picked instanceof Float64Array) || !Number.isFinite(factor)) return { unit, values: picked };
    return { unit: old?.unit, values: picked.map((value) => value * factor) };
  }
}

/** Whether labels that have yet to come round twice may tell series apart: their name says so, or time has hardly moved. */
function mayBeStacked({ columns, time, guesses }: Table): boolean {
  // A column with only one date is not yet taken for the time.
  const isEarly = time
    ? new Set(time.values).size < 3
    : columns.some((one) => one.role === "date" && labelsIn(one).size === 1);
  const mayBeKey = (column: Column) =>
    (isEarly || isNamed(column.name, "key")) &&
    (column.type === "category" || isNamed(column.name, "key", "id")) &&
    labelsIn(column).size > column.values.length / 2;
  return (!guesses.seriesKey || (isEarly && !time)) && columns.some(mayBeKey);
}
