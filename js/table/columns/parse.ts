import { type Cell, commonest, type Field, sampleCells, share } from "../grid.js";
import { counted, quoted, type Report } from "../report.js";
import { isMissingLabel, type Kind, kindOf } from "../values/kinds.js";
import { settleDecimals } from "./decimal.js";
import { type Numbers, readNumbers } from "./numeric.js";
import { settleUnits } from "./units.js";

/** The most labels that a detector's category channel holds. */
export const MOST_LABELS = 1000;

/** A column in the file's order, before it is known what it is for. */
export interface Parsed {
  name: string;
  field: Field;
  kind: Kind;
  /** Present if the column is numeric. */
  numbers?: Numbers;
  /** Filled by `labelsOf`. */
  labels?: (string | null)[];
}

export function parseFields(fields: Field[], report: Report): Parsed[] {
  const missing = new Set(report.options.missing);
  report.guesses.missing = [...missing];
  const columns = fields.map((field, at) => {
    report.progress(0.55 + (0.25 * at) / fields.length);
    return parseField(field, missing, report);
  });
  const numeric = columns.flatMap(({ field, numbers }) => (numbers ? { field, numbers } : []));
  settleDecimals(numeric, report);
  for (const { field, numbers } of numeric) settleUnits(field, numbers, report);
  return columns;
}

function parseField(field: Field, missing: ReadonlySet<string>, report: Report): Parsed {
  const { name } = field;
  const cells = sampleCells(field).filter((cell) => !missing.has(String(cell)));
  const kinds = cells.map(kindOf).filter((kind) => kind !== "missing");
  const isWord = (cell: Cell) => /^[a-z]+$/i.test(String(cell)) && !isMissingLabel(String(cell));
  let kind = commonest(kinds) ?? (cells.some(isWord) ? "text" : "number");
  if (kind === "text" && share(kinds, (kind) => kind === "number") >= 0.5) kind = "number";
  if (kind === "text" && share(kinds, (kind) => kind === "date") >= 0.5) kind = "date";
  // "yes", "no" and "maybe" are three labels, not a flag with faults.
  if (kind === "flag" && kinds.includes("text")) kind = "text";
  const wanted = wantedType(name, report);
  const isForced = wanted !== undefined && wanted !== "category";
  if (kind !== "number" && kind !== "flag" && !isForced) return { name, field, kind };

  const numbers = readNumbers(field, missing, kind !== "number" || wanted === "binary");
  const isNumeric = numbers.read >= numbers.unreadable.count && !isCodes(numbers);
  return isNumeric || isForced ? { name, field, kind, numbers } : { name, field, kind: "text" };
}

/** Labels such as 12A, 3B and 7C, or 1st and 2nd, look like numbers in many units. */
function isCodes({ units, read }: Numbers): boolean {
  const counts = [...units.values()].map((cells) => cells.length);
  const isMostlyLettered = counts.reduce((sum, count) => sum + count, 0) > 0.9 * read;
  const isConvertible = [...units.keys()].every((unit) => /^\p{Sc}?([kKMBT]|[nuµμm]?s)?$/u.test(unit));
  return isMostlyLettered && !isConvertible && Math.max(...counts) < 0.6 * read;
}

export function wantedType(name: string, { options: { types = {} } }: Report) {
  return Object.hasOwn(types, name) ? types[name] : undefined;
}

/** A column's cells as labels. Equal labels share one string. */
export function labelsOf(column: Parsed, report: Report): (string | null)[] {
  if (column.labels) return column.labels;
  const known = new Map<string, string | null>(report.options.missing?.map((mark) => [mark, null]));
  const labels = new Array<string | null>(column.field.length);
  for (let index = 0; index < labels.length; index++) {
    const text = String(column.field.cell(index));
    let label = known.get(text);
    if (label === undefined) {
      label = isMissingLabel(text) ? null : text.normalize().replaceAll("\u00a0", " ");
      if (known.size <= 2 * MOST_LABELS) known.set(text, label);
    }
    labels[index] = label;
  }
  column.labels = labels;
  return labels;
}

/** Notes the cells of a numeric column that gave no number. */
export function explainNumbers(name: string, { unreadable, missing, read }: Numbers, report: Report): void {
  if (missing > 0) report.note(`${quoted(name)} has ${counted(missing, "missing value")}.`, "missing values");
  if (unreadable.count === 0) return;
  const cells = unreadable.describe("cell", "with no finite number in the column's unit");
  const message = `In ${quoted(name)}, took as missing ${cells}.`;
  if (unreadable.count > read / 20) report.doubt("types", message, "unreadable cells");
  else report.note(message, "unreadable cells");
}
