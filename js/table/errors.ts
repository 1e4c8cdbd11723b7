import type { Guesses } from "./types.js";

/** The largest file that `readTable` accepts: 200 MiB. For a workbook or a compressed file it holds for the unpacked size too. */
export const MAX_FILE_BYTES = 200 * 2 ** 20;

/** Bounds the memory taken by a file of very short or mostly absent cells. */
export const MAX_CELLS = 50_000_000;
const MAX_COLUMNS = 20_000;

type Code = "too-large" | "empty" | "unsupported" | "malformed" | "ambiguous" | "bad-option";

/** A file that cannot be read as it stands. If an option can settle the matter, `option` and `choices` say how. */
export class ReadError extends RangeError {
  override readonly name = "ReadError";
  readonly code: Code;
  readonly option: keyof Guesses | null;
  readonly choices: readonly (string | number | null)[];

  constructor(code: Code, message: string, option: ReadError["option"] = null, choices: ReadError["choices"] = []) {
    super(message);
    this.code = code;
    this.option = option;
    this.choices = choices;
  }
}

export function checkBytes(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const size = Math.ceil(bytes / 2 ** 20);
  throw new ReadError("too-large", `The file is ${size} MiB, and the limit is ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
}

export function checkCells(cells: number): void {
  if (cells > MAX_CELLS) throw new ReadError("too-large", `The table has over ${MAX_CELLS / 1e6} million cells.`);
}

export function checkShape(rows: number, columns: number): void {
  checkCells(rows * columns);
  if (columns > MAX_COLUMNS) throw new ReadError("too-large", `The table has over ${MAX_COLUMNS} columns.`);
}
