// Turns observations into the flat numbers that the crate takes. All checks come before any call into wasm, which
// would coerce a wrong type, and which takes a long series in several blocks.
import { describe, tooMany, typeName } from "./describe.js";
import { limits } from "./limits.js";
import { type Column, createSchema, type Schema } from "./schema.js";

/** Rows of `width` cells, one after another. `width` is 0 when all are missing and the channels are still unknown. */
export interface Encoded {
  cells: Float64Array;
  width: number;
  rows: number;
}

const ALLOWED = {
  real: "a finite number",
  count: "a whole number from 0 to 2^53 - 1",
  binary: "0, 1 or a boolean",
  category: "a string, a finite number or a boolean",
};

function isMissing(value: unknown): boolean {
  return value === null || value === undefined || Number.isNaN(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null) return false;
  const { length } = value as ArrayLike<unknown>;
  return Array.isArray(value) || (Number.isSafeInteger(length) && length >= 0 && typeName(value) !== "String");
}

function encodeCell(value: unknown, column: Column, row: number): number {
  const { type } = column;
  if (typeof value === "number" && type === "real" && value !== Infinity && value !== -Infinity) return value;
  if (isMissing(value)) return Number.NaN;
  const number = typeof value === "boolean" ? Number(value) : value;
  if (type === "category") {
    if (typeof value === "string" || Number.isFinite(number)) return column.code(String(value));
  } else if (typeof number === "number") {
    if (number === 0 || number === 1 || (type === "count" && Number.isSafeInteger(number) && number > 0)) return number;
  }
  const hint = typeof value === "string" ? '. Convert it to a number, or give the channel the type "category"' : "";
  const message = `row ${row}, ${column.title()}: expected ${ALLOWED[type]}; found ${describe(value)}${hint}`;
  throw new (typeof value === "number" ? RangeError : TypeError)(message);
}

function encodeRow(observation: unknown, schema: Schema, row: number, cells: Float64Array): void {
  const width = schema.length;
  const list = isList(observation) ? observation : undefined;
  if (list ? list.length !== width : width > 1) {
    if (isMissing(observation)) return void cells.fill(Number.NaN, row * width, (row + 1) * width);
    const found = list ? `${list.length} cells` : describe(observation);
    throw new (list ? RangeError : TypeError)(
      `row ${row}: expected ${width} cells, one for each channel; found ${found}`,
    );
  }
  for (let channel = 0; channel < width; channel++) {
    cells[row * width + channel] = encodeCell(list ? list[channel] : observation, schema[channel] as Column, row);
  }
}

/** Real channels, as many as the first observation that is not missing has cells. */
function inferSchema(series: ArrayLike<unknown>): Schema {
  for (let row = 0; row < series.length; row++) {
    const observation = series[row];
    if (isMissing(observation)) continue;
    const width = isList(observation) ? observation.length : 1;
    if (width === 0) throw new RangeError(`row ${row}: expected at least one cell; found an empty row`);
    if (width > limits().channels) throw tooMany("channels", width, limits().channels);
    return createSchema(Array(width).fill("real"));
  }
  return [];
}

function checkSize(cells: number): void {
  if (cells > limits().cells) throw tooMany("cells (rows times channels) in one call", cells, limits().cells);
}

function encodeFlat(series: ArrayLike<unknown>, schema: Schema): Encoded {
  const [width, length] = [schema.length, series.length];
  if (length % width !== 0) {
    throw new RangeError(`a flat array must hold whole rows of ${width} cells; found ${length} cells`);
  }
  const encoded = { width, rows: length / width };
  if (typeName(series) === "Float64Array" && schema.every(({ type }) => type === "real")) {
    const cells = series as Float64Array;
    let at = 0;
    while (at < length && Math.abs(cells[at] as number) !== Infinity) at++;
    if (at === length) return { cells, ...encoded };
  }
  const cells = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    cells[at] = encodeCell(series[at], schema[at % width] as Column, Math.floor(at / width));
  }
  return { cells, ...encoded };
}

function encodeRows(series: ArrayLike<unknown>, schema: Schema): Encoded {
  const [width, rows] = [schema.length, series.length];
  checkSize(rows * width);
  const cells = new Float64Array(rows * width);
  for (let row = 0; row < rows && width > 0; row++) encodeRow(series[row], schema, row, cells);
  return { cells, width, rows };
}

/** Encodes `series`, giving a code to each new category in it. */
export function encode(series: unknown, known: Schema): Encoded {
  if (!isList(series)) {
    throw new TypeError(`the values must be an array or a typed array of observations; found ${describe(series)}`);
  }
  checkSize(series.length);
  const schema = known.length > 0 ? known : inferSchema(series);
  return ArrayBuffer.isView(series) && schema.length > 0 ? encodeFlat(series, schema) : encodeRows(series, schema);
}
