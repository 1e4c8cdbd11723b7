import { type Cell, commonest, type Field, rewritten, sampleCells, share } from "../grid.js";
import { isNamed } from "../names.js";
import { quoted, type Report } from "../report.js";
import { isMissingLabel, isUnknown, type Kind, kindOf } from "../values/kinds.js";
import { plainYear, yearIn } from "../values/years.js";
import { settleDecimals } from "./decimal.js";
import { type Numbers, readNumbers } from "./numeric.js";
import { isCodes, settleUnits } from "./units.js";

/** The most labels that a detector's category channel holds. */
export const MOST_LABELS = 1000;

/** A column in the file's order, before it is known what it is for. */
export interface Parsed {
  name: string;
  formerName?: string;
  field: Field;
  kind: Kind;
  /** Present if the column is numeric. */
  numbers?: Numbers;
  /** True if it is read as text, though many of its cells are numbers. */
  hidesNumbers?: boolean;
  /** Filled by `labelsOf`. */
  labels?: (string | null)[];
}

export function parseFields(fields: Field[], report: Report): Parsed[] {
  const missing = new Set(report.options.missing);
  report.guesses.missing = [...missing];
  const isStacked = fields.some(({ name }) => isNamed(name, "key"));
  const columns = fields.map((field, at) => {
    report.progress(0.55 + (0.25 * at) / fields.length);
    const plain = isNamed(field.name, "year") ? withoutRemarks(field, report) : isStacked ? withSwitches(field) : field;
    return { ...parseField(plain, missing, report), formerName: field.formerName };
  });
  const numeric = columns.flatMap(({ field, numbers }) => (numbers ? { field, numbers } : []));
  settleDecimals(numeric, report);
  for (const { field, numbers } of numeric) settleUnits(field, numbers, report);
  return columns;
}

function parseField(field: Field, missing: ReadonlySet<string>, report: Report): Parsed {
  const { name } = field;
  if (field.role && !wantedType(field, report)) return { name, field, kind: "text" };
  const cells = sampleCells(field).filter((cell) => !missing.has(String(cell)));
  const kinds = cells.map(kindOf).filter((kind) => kind !== "missing");
  const isWord = (cell: Cell) => /^[a-z]+$/i.test(String(cell)) && !isMissingLabel(String(cell));
  let kind = commonest(kinds) ?? (cells.some(isWord) ? "text" : "number");
  if (kind === "text" && share(kinds, (kind) => kind === "number") >= 0.5) kind = "number";
  if (kind === "text" && share(kinds, (kind) => kind === "date") >= 0.5) kind = "date";
  // "yes", "no" and "maybe" are three labels, not a flag with faults.
  if (kind === "flag" && (kinds.includes("text") || cells.some(isUnknown))) kind = "text";
  const wanted = wantedType(field, report);
  const isForced = wanted === undefined ? field.isMeasured && kinds.includes("number") : wanted !== "category";
  if (kind !== "number" && kind !== "flag" && !isForced) {
    return { name, field, kind, hidesNumbers: kind === "text" && isMostlyNumbers(new Set(cells)) };
  }

  const numbers = readNumbers(field, missing, kind !== "number" || wanted === "binary");
  if (isForced) return { name, field, kind: kind === "date" && numbers.read > 0 ? "number" : kind, numbers };
  // Bounds alone, such as <18 and >65, are the names of groups.
  if (numbers.read > 0 && numbers.bounds.count === numbers.read) return { name, field, kind: "text" };
  if (numbers.read >= numbers.unreadable.count && !isCodes(numbers)) return { name, field, kind, numbers };
  return { name, field, kind: "text", hidesNumbers: numbers.read > 0 };
}

/** Measured numbers differ, while a fault's mark, such as ERR, recurs however much of the column it fills. */
function isMostlyNumbers(distinct: Set<Cell>): boolean {
  return share([...distinct], (cell) => kindOf(cell) === "number") > 2 / 3;
}

/** Stacked series share a column, in which a switch's on and off can stand among the other series' numbers. */
function withSwitches(field: Field): Field {
  const cells = sampleCells(field);
  const isSwitch = (cell: Cell) => cell === "on" || cell === "off";
  if (!cells.some(isSwitch) || !cells.some((cell) => kindOf(cell) === "number")) return field;
  return rewritten(field, (cell) => (isSwitch(cell) ? Number(cell === "on") : cell));
}

/** A column of years in which some have a remark, such as 2024 provisional. */
function withoutRemarks(field: Field, report: Report): Field {
  const cells = sampleCells(field);
  if (!cells.some(plainYear)) return field;
  const remarked = [...cells, field.cell(field.length - 1)].find((cell) => !plainYear(cell) && yearIn(cell));
  if (remarked === undefined) return field;
  report.note(`In ${quoted(field.name)}, passed over the remarks after years such as ${quoted(remarked)}.`);
  return rewritten(field, (cell) => yearIn(cell) || cell);
}

export function wantedType({ name, formerName = name }: Field, { options: { types = {} } }: Report) {
  const given = [name, formerName].find((one) => Object.hasOwn(types, one));
  return given === undefined ? undefined : types[given];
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
