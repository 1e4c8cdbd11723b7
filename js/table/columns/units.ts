import type { Field, IndexList } from "../grid.js";
import { isNamed } from "../names.js";
import { counted, listed, quoted, type Report } from "../report.js";
import { IN_PARTS, SIXTIETHS } from "../values/durations.js";
import { multiplied } from "../values/numbers.js";
import { hasMultiplier, multiplesOf } from "../values/scales.js";
import type { Numbers } from "./numeric.js";

/** The written units that are multiples of one base, each with its factor. */
interface Family {
  base: string;
  factors: Map<string, number>;
}

/** Statistical offices flag a number with letters, as in `7.5 ep` for estimated and provisional. */
const FLAGS = /^[bcdefinprsuz]{1,3}$/;

/** What is left of K or $M without the multiplier. */
const PLAIN_BASE = /^$|\p{Sc}$/u;

/** Brings a column to one unit. Numbers in a unit that cannot be converted are not comparable, and become missing. */
export function settleUnits(field: Field, numbers: Numbers, report: Report): void {
  if (numbers.units.size === 0) return;
  const name = quoted(field.name);
  if (report.guesses.format === "xlsx") undoStrayPercents(name, numbers, report);
  const units = trueUnits(numbers);
  const footnotes = [...numbers.units.keys()].filter((unit) => !units.includes(unit));
  if (footnotes.length > 0) report.note(`In ${name}, passed over the marks ${listed(footnotes)}.`, "footnote marks");
  if (units.length === 0) return;

  const family = largestFamily(units, numbers);
  const target = targetOf(family, numbers);
  const converted = [...family.factors].filter(([unit]) => unit !== target);
  for (const [unit, factor] of converted) {
    const ratio = factor / (family.factors.get(target) ?? 1);
    if (ratio !== 1) update(numbers, unit, (value) => multiplied(value, ratio));
  }
  numbers.unit = target;
  if (target === "%" && report.guesses.format === "xlsx") scaleFractions(name, numbers, report);
  if (converted.length > 0) {
    const change = `${listed(converted.map(([unit]) => unit))} to ${target ? quoted(target) : "plain numbers"}`;
    report.note(`In ${name}, converted ${change}.`, "units to convert");
  } else if (target === SIXTIETHS) {
    numbers.unit = isNamed(field.name, "pace") ? "s" : "";
    report.note(`In ${name}, read durations in the unit of their last part, so that 5:32 is 332.`, "durations");
  } else report.note(`In ${name}, read the numbers without their ${quoted(target)}.`, "a unit beside the numbers");

  for (const unit of units.filter((unit) => !family.factors.has(unit))) {
    numbers.hasForeignUnit = true;
    update(numbers, unit, (_, index) => {
      numbers.read--;
      numbers.unreadable.add(field.place(index), field.cell(index));
      return Number.NaN;
    });
  }
}

/** A percent format on a few cells among plain numbers is a slip, and their stored numbers are like the rest. */
function undoStrayPercents(name: string, numbers: Numbers, report: Report): void {
  const count = numbers.units.get("%")?.length ?? 0;
  if (count === 0 || count >= bareRows(numbers).length) return;
  update(numbers, "%", (value) => multiplied(value, 0.01));
  numbers.units.delete("%");
  report.note(`In ${name}, passed over the percent format of ${counted(count, "cell")}.`, "stray percent formats");
}

/** A workbook stores 12% as 0.12, and so a cell that lacks its column's format is a fraction. */
function scaleFractions(name: string, numbers: Numbers, report: Report): void {
  const rows = bareRows(numbers);
  if (rows.length === 0) return;
  for (const row of rows) numbers.values[row] = multiplied(numbers.values[row] as number, 100);
  const message = `In ${name}, read ${counted(rows.length, "number")} with no percent sign as 0.12 for 12%.`;
  report.note(message, "fractions among percentages");
}

/** The commonest unit, unless the base is plainer. A multiplier that every number has is left as their unit. */
function targetOf({ base, factors }: Family, numbers: Numbers): string {
  const [commonest = base, other] = factors.keys();
  const hasBare = cellsIn(numbers.units.keys(), numbers) < numbers.read;
  if (commonest === IN_PARTS) return "s";
  if (PLAIN_BASE.test(base)) return other !== undefined || hasBare ? base : commonest;
  return other !== undefined && (commonest === SIXTIETHS || hasMultiplier(commonest)) ? base : commonest;
}

/** Labels such as 12A, 3B and 7C, or 1st and 2nd, look like numbers in many units that have nothing in common. */
export function isCodes(numbers: Numbers): boolean {
  const units = trueUnits(numbers);
  if (units.length < 2 || cellsIn(units, numbers) <= 0.9 * numbers.read) return false;
  return cellsIn(largestFamily(units, numbers).factors.keys(), numbers) < 0.6 * numbers.read;
}

/** The units that are not footnote marks, commonest first. Letters are flags only if many numbers go without. */
function trueUnits(numbers: Numbers): string[] {
  const units = [...numbers.units.keys()].filter((unit) => !/^[*†[(]/.test(unit));
  const isFlagged =
    units.length > 0 && units.every((unit) => FLAGS.test(unit)) && bareRows(numbers).length >= numbers.read / 10;
  return isFlagged ? [] : units.sort((a, b) => cellsIn([b], numbers) - cellsIn([a], numbers));
}

function largestFamily(units: string[], numbers: Numbers): Family {
  const families = new Map<string, Family>();
  const join = (unit: string, base: string, factor: number) => {
    if (!families.has(base)) families.set(base, { base, factors: new Map() });
    families.get(base)?.factors.set(unit, factor);
  };
  for (const unit of units) {
    for (const [base, factor] of multiplesOf(unit)) join(unit, base, factor);
    if (unit === SIXTIETHS && (units.includes("s") || units.includes(IN_PARTS))) join(unit, "s", 1);
    // Beside G, as `du` writes sizes, B is bytes and not billions.
    if (unit === "B" && units.includes("G")) join(unit, "", 1);
  }
  for (const unit of units.filter((unit) => /^(.*\p{Sc})?m$/u.test(unit))) {
    const base = unit.slice(0, -1);
    const factor = factorOfM(unit, families.get(base), numbers);
    if (factor !== 1) join(unit, base, factor);
  }
  // Plain multipliers win a tie, so that K beside bare numbers is thousands.
  const size = ({ base, factors }: Family) => cellsIn(factors.keys(), numbers) + (PLAIN_BASE.test(base) ? 0.5 : 0);
  return [...families.values()].reduce((largest, family) => (size(family) > size(largest) ? family : largest));
}

/** A lone m is milli, million or a unit such as metres: whichever puts its numbers nearest to the column's others. */
function factorOfM(unit: string, others: Family | undefined, numbers: Numbers): number {
  const scaled = [...(others?.factors ?? [])].flatMap(([other, factor]) =>
    valuesIn(other, numbers).map((x) => x * factor),
  );
  const bare = bareRows(numbers).map((row) => numbers.values[row] as number);
  const gap = magnitude([...scaled, ...bare]) - magnitude(valuesIn(unit, numbers));
  const distance = (factor: number) => Math.abs(gap - Math.log10(factor));
  return [1, 1e-3, 1e6].reduce((best, factor) => (distance(factor) < distance(best) ? factor : best));
}

/** The mean power of ten; NaN if there is nothing but zeros. */
function magnitude(values: number[]): number {
  const powers = values.filter(Boolean).map((value) => Math.log10(Math.abs(value)));
  return powers.reduce((sum, power) => sum + power, 0) / powers.length;
}

/** The rows whose number has no unit or mark, other than zero, which needs none. */
function bareRows({ values, units }: Numbers): number[] {
  const bare = values.slice();
  for (const cells of units.values()) for (let at = 0; at < cells.length; at++) bare[cells.get(at)] = 0;
  const rows: number[] = [];
  for (let row = 0; row < bare.length; row++) if (bare[row]) rows.push(row);
  return rows;
}

function cellsOf(unit: string, { units }: Numbers): IndexList {
  return units.get(unit) as IndexList;
}

function cellsIn(units: Iterable<string>, numbers: Numbers): number {
  return [...units].reduce((count, unit) => count + cellsOf(unit, numbers).length, 0);
}

function valuesIn(unit: string, numbers: Numbers): number[] {
  const cells = cellsOf(unit, numbers);
  return Array.from({ length: cells.length }, (_, at) => numbers.values[cells.get(at)] as number);
}

function update(numbers: Numbers, unit: string, change: (value: number, index: number) => number): void {
  const [cells, { values }] = [cellsOf(unit, numbers), numbers];
  for (let at = 0; at < cells.length; at++) {
    const index = cells.get(at);
    if (!Number.isNaN(values[index])) values[index] = change(values[index] as number, index);
  }
}
