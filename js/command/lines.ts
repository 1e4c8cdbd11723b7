// Lines that arrive a few at a time, read as tables that agree with each other.
import { firstFrom } from "../report/figures.js";
import { pick } from "../report/sources.js";
import { type Column, ReadError, type ReadOptions, readTable, type Table } from "../table/index.js";
import { quoted } from "../table/report.js";
import { warnOfDoubts } from "./mistakes.js";
import { warn } from "./terminal.js";

/** The format is guessed from this many lines, which is fewer than a detector needs to confirm most changes. */
const SAMPLE_LINES = 12;
const LONGEST_LINE = 2 ** 20;
const NAME = "standard input";

/** Each table holds only new rows. */
export async function* tablesFrom(input: NodeJS.ReadStream, reading: ReadOptions): AsyncGenerator<Table> {
  const lines: string[] = [];
  let reader: Reader | undefined;
  for await (const batch of batchesOf(input)) {
    lines.push(...batch);
    if (!reader && lines.length < SAMPLE_LINES) continue;
    if (!reader) {
      reader = await Reader.open(lines.splice(0, SAMPLE_LINES), reading);
      yield reader.sample;
    }
    if (lines.length > 0) yield* reader.read(lines.splice(0));
  }
  if (!reader) yield (await Reader.open(lines, reading)).sample;
}

/** The whole lines of each chunk, less the blank ones. */
async function* batchesOf(input: NodeJS.ReadStream): AsyncGenerator<string[]> {
  const isFilled = (line: string) => line.trim() !== "";
  let rest = "";
  for await (const chunk of input.setEncoding("utf8")) {
    const lines = (rest + chunk).split(/\r\n?|\n/);
    rest = lines.pop() ?? "";
    if (rest.length > LONGEST_LINE)
      throw new Error("a line is over a million characters long, and --follow needs a row on each line");
    yield lines.filter(isFilled);
  }
  yield [rest].filter(isFilled);
}

/** Reads new lines beneath the first ones and with the same guesses, so that one line reads as it would in a file. */
class Reader {
  private constructor(
    private readonly lines: string[],
    private readonly guesses: ReadOptions,
    readonly sample: Table,
  ) {}

  static async open(lines: string[], reading: ReadOptions): Promise<Reader> {
    const guessed = await readTable(`${lines.join("\n")}\n`, { transposed: false, ...reading });
    warnOfDoubts(NAME, guessed);
    // A few lines cannot show that a column holds only whole numbers, or only 0 and 1.
    const types = Object.fromEntries(
      guessed.columns.flatMap(({ name, type }) => (type === "category" ? [] : [[name, "real" as const]])),
    );
    const guesses = { ...guessed.guesses, types: { ...types, ...reading.types } };
    return new Reader(lines, guesses, await readTable(`${lines.join("\n")}\n`, guesses));
  }

  /** A line that cannot be read is passed over, since a feed must outlive one. */
  async *read(lines: string[]): AsyncGenerator<Table> {
    try {
      yield this.newRows(await readTable(`${[...this.lines, ...lines].join("\n")}\n`, this.guesses));
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      if (lines.length === 1) return warn(`${NAME}: passed over a line that cannot be read, ${quoted(lines[0])}`);
      const half = lines.length >> 1;
      yield* this.read(lines.slice(0, half));
      yield* this.read(lines.slice(half));
    }
  }

  private newRows(table: Table): Table {
    const known = this.sample.columns[0].values.length;
    const [old, all] = [this.sample.time?.values, table.time?.values];
    // The reader sorts by time, so a row that comes very late lands among the first ones.
    const late = old && all ? firstFrom(all, old[known - 1]) - firstFrom(old, old[known - 1]) : 0;
    const first = known + late;
    const rows = new Uint32Array(Math.max(0, table.columns[0].values.length - first)).map((_, nth) => first + nth);
    return {
      ...table,
      time: table.time && { ...table.time, values: pick(table.time.values, rows) as Float64Array },
      columns: table.columns.map((column) => ({ ...column, ...this.inFirstUnit(column, rows, late) })),
    };
  }

  /** The reader gives a column of "ms" and "s" the commoner unit. The first rows, read both ways, give the factor. */
  private inFirstUnit(
    { name, unit, values }: Column,
    rows: Uint32Array,
    late: number,
  ): Pick<Column, "unit" | "values"> {
    const [picked, old] = [pick(values, rows), this.sample.columns.find((column) => column.name === name)];
    const at = old && old.unit !== unit ? Array.from(old.values).findLastIndex(Boolean) : -1;
    const factor = Number(old?.values[at]) / Number(values[at + late]);
    if (!(picked instanceof Float64Array) || !Number.isFinite(factor)) return { unit, values: picked };
    return { unit: old?.unit, values: picked.map((value) => value * factor) };
  }
}
