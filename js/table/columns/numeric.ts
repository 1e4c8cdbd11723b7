import { type Field, IndexList } from "../grid.js";
import { Tally } from "../report.js";
import { flagOf, isMissing } from "../values/kinds.js";
import { isPlain, isThousandsOrDecimals, parseWritten, toNumber, type Written } from "../values/numbers.js";

export type Mark = "." | ",";

/** A column read as numbers, with all that is needed to settle its decimal mark and to explain it. */
export interface Numbers {
  values: Float64Array;
  /** How many cells held a number, and how many a mark for a missing one. */
  read: number;
  missing: number;
  unreadable: Tally;
  /** How many cells prove each decimal mark, and how many have no mark at all. */
  proofs: Record<Mark | "none", number>;
  /** The cells such as 1.234 and 1,234. Until they are settled, `values` has their mark as a decimal one. */
  unsettled: Record<Mark, IndexList>;
  /** The cells with each unit. */
  units: Map<string, IndexList>;
  /** The cells such as `<1`. */
  bounds: Tally;
  /** Once the units are settled: the one that all values are in, and whether any cell had one that does not convert. */
  unit: string;
  hasForeignUnit: boolean;
}

const MOST_UNITS = 32;

export function readNumbers(field: Field, missing: ReadonlySet<string>, readsFlags: boolean): Numbers {
  const numbers: Numbers = {
    values: new Float64Array(field.length).fill(Number.NaN),
    read: 0,
    missing: 0,
    unreadable: new Tally(),
    proofs: { ".": 0, ",": 0, none: 0 },
    unsettled: { ".": new IndexList(), ",": new IndexList() },
    units: new Map(),
    bounds: new Tally(),
    unit: field.unit ?? "",
    hasForeignUnit: false,
  };
  for (let index = 0; index < field.length; index++) {
    const cell = field.cell(index);
    const value = typeof cell === "number" ? cell : readText(cell, index, field, numbers, readsFlags);
    const isDeclared = missing.size > 0 && (missing.has(String(cell)) || missing.has(String(value)));
    if (Number.isFinite(value) && !isDeclared) {
      numbers.values[index] = value;
      numbers.read++;
    } else if (isDeclared || isMissing(cell)) numbers.missing++;
    else numbers.unreadable.add(field.place(index), cell);
  }
  return numbers;
}

function readText(text: string, index: number, field: Field, numbers: Numbers, readsFlags: boolean): number {
  if (isPlain(text)) {
    if (text[text.length - 4] === "." && isThousandsOrDecimals(text)) numbers.unsettled["."].push(index);
    else numbers.proofs[text.includes(".") ? "." : "none"]++;
    return Number(text);
  }
  const written = parseWritten(text);
  if (written?.bound) numbers.bounds.add(field.place(index), text);
  if (written) return readWritten(written, index, numbers);
  return (readsFlags ? flagOf(text) : undefined) ?? Number.NaN;
}

function readWritten(written: Written, index: number, { units, unsettled, proofs }: Numbers): number {
  if (written.unit !== "") {
    if (!units.has(written.unit) && units.size < MOST_UNITS) units.set(written.unit, new IndexList());
    const cells = units.get(written.unit);
    if (!cells) return Number.NaN;
    cells.push(index);
  }
  const own = written.digits.includes(",") ? "," : ".";
  if (written.mark === "either") unsettled[own].push(index);
  else proofs[written.mark]++;
  return toNumber(written, own);
}
