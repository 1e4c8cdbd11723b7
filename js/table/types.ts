import type { ChannelType } from "../types.js";

/** Rows of separated cells, one JSON value, a JSON value a line, `key=value` lines, or an Excel workbook. */
export type Format = "delimited" | "json" | "jsonl" | "log" | "xlsx";

/** The order of day, month and year in a date such as 01/02/03. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** What a number in the time column means: 2024.5, 20240131, a spreadsheet's day count, or a count since 1970. */
export type TimeUnit = "year" | "yyyymmdd" | "serial" | "s" | "ms" | "us" | "ns";

/** Everything that is guessed about a file. In a result, a guess that does not apply to the file is absent. */
export interface Guesses {
  format?: Format;
  /** A `TextDecoder` label, such as `"utf-8"` or `"windows-1251"`. */
  encoding?: string;
  /** The name of a workbook's sheet, or the path of an array in a JSON document. */
  sheet?: string;
  /** What separates cells. `" "` is any run of blanks, and `""` keeps each line whole. */
  delimiter?: string;
  /** The row that names the columns, numbered from 1 as in `preview` and the notes; `null` for none. */
  headerRow?: number | null;
  /** Whether each row of the file is a series, with time running across the columns. */
  transposed?: boolean;
  /** The decimal mark, for columns whose own numbers do not show it. */
  decimal?: "." | ",";
  /** Cells to read as missing besides the usual marks, such as `"-999"`. */
  missing?: readonly string[];
  /** The time column, or the columns that make it up (`["Year", "Month"]`); `null` keeps the file's order. */
  time?: string | readonly string[] | null;
  dateOrder?: DateOrder;
  timeUnit?: TimeUnit;
  /** The column or columns that tell stacked series apart; `null` for none. */
  seriesKey?: string | readonly string[] | null;
  /** The stacked series to keep, one of `choices.series`; `null` keeps all the rows. */
  series?: string | null;
  /** Types by column name. */
  types?: Readonly<Record<string, ChannelType>>;
}

/** An override for each guess. Whatever is left out is guessed. */
export interface ReadOptions extends Guesses {
  /** The file's name, for messages and as a hint of its format. Default: a `File`'s own name. */
  name?: string;
  /** Called as reading goes on, with a share that rises to 1. */
  onProgress?: (done: number) => void;
}

/** The file that a benchmark tool wrote for one run. */
export interface RunFile {
  name: string;
  content: Blob | ArrayBuffer | Uint8Array | string;
}

/** The values worth offering for each guess. Each can be passed as the option of the same name. */
export type Choices = {
  [Option in Exclude<keyof Guesses, "types" | "missing">]?: Exclude<Guesses[Option], undefined>[];
};

/** A guess that the file did not settle, which its user should check. */
export interface Doubt {
  /** The option that settles it. */
  option: keyof Guesses;
  /** What was assumed and why. It is in `notes` too. */
  message: string;
}

/** What a column is for. Only a `"signal"` is worth analysing unasked; a `"key"` tells stacked series apart. */
export type ColumnRole = "signal" | "index" | "id" | "key" | "date" | "text" | "constant" | "empty";

/** Numbers are a `Float64Array` with NaN for missing; categories are strings with `null` for missing. */
export interface Column {
  /** Unique in the table, and never empty. */
  name: string;
  type: ChannelType;
  values: ArrayLike<number | string | null>;
  /** The unit of the numbers, if the cells or the file's format give one: `"ms"`, `"MiB"`, `"req/s"`, `"%"`, `"$"`. */
  unit?: string;
  role: ColumnRole;
  /** What an earlier release called it, which still names it in any option. */
  formerName?: string;
  /** The types under which a detector accepts these values. Text with over 1,000 distinct labels has none. */
  allowedTypes: ChannelType[];
}

/** One of the file's first rows, as written. */
export interface PreviewRow {
  /** From 1. */
  row: number;
  use: "header" | "data" | "skipped";
  cells: string[];
}

/** A file as read, oldest row first. It is plain data, so a worker can post it. */
export interface Table {
  /** All but the time column. */
  columns: Column[];
  /** Milliseconds since 1970, never NaN. A time with no zone is read as UTC. */
  time: { name: string; values: Float64Array } | null;
  /** Set if the file wrote its times with no zone, so that they are on whatever wall clock it was written by. */
  isWallClock?: true;
  /** Every guess made and every row or cell passed over, summarised. */
  notes: string[];
  /** Each guess as made or overridden. */
  guesses: Guesses;
  choices: Choices;
  doubts: Doubt[];
  /** Up to 30 rows of up to 50 cells. */
  preview: PreviewRow[];
}
