import type { Field, IndexList } from "../grid.js";
import { listed, quoted, type Report } from "../report.js";
import type { Numbers } from "./numeric.js";

/** Suffixes that scale a number, as powers of ten, in families that mean something only together. */
const SCALES: Record<string, number>[] = [
  { "": 0, k: 3, K: 3, M: 6, B: 9, bn: 9, T: 12 },
  { ns: -9, us: -6, µs: -6, μs: -6, ms: -3, s: 0 },
];

/** Brings a column to one unit. Numbers in a unit that cannot be converted are not comparable, and become missing. */
export function settleUnits(field: Field, numbers: Numbers, report: Report): void {
  const units = [...numbers.units].sort(([, a], [, b]) => b.length - a.length);
  const [main] = units;
  if (!main) return;
  const name = quoted(field.name);
  const written = units.map(([unit]) => unit);
  const bare = numbers.read - units.reduce((count, [, cells]) => count + cells.length, 0);

  const suffixes = written.map((unit) => unit.replace(/\p{Sc}/u, ""));
  const currencies = new Set(written.map((unit) => /\p{Sc}/u.exec(unit)?.[0]));
  const scale = SCALES.find((scale) => suffixes.every((suffix) => Object.hasOwn(scale, suffix)));
  const isMixed = units.length > 1 || (bare > 0 && suffixes[0] !== "" && scale?.[""] === 0);
  if (scale && isMixed && currencies.size === 1) {
    const base = scale[""] ?? (scale[suffixes[0] as string] as number);
    units.forEach(([, cells], at) => {
      const power = (scale[suffixes[at] as string] as number) - base;
      update(numbers, cells, (value) => Number((value * 10 ** power).toPrecision(15)));
    });
    const target = scale[""] === 0 ? "plain numbers" : quoted(main[0]);
    report.note(`In ${name}, converted ${listed(written)} to ${target}.`, "units to convert");
    return;
  }
  const isFootnote = (unit: string) => /^[*†[(]/.test(unit) || (/^[bepru]$/.test(unit) && bare > 0);
  const foreign = units.filter(([unit]) => !isFootnote(unit)).slice(1);
  const dropped = written.filter((unit) => !foreign.some(([other]) => other === unit));
  report.note(`In ${name}, read the numbers without their ${listed(dropped)}.`, "a unit beside the numbers");
  for (const [, cells] of foreign) {
    numbers.read -= cells.length;
    update(numbers, cells, (_, index) => {
      numbers.unreadable.add(field.place(index), field.cell(index));
      return Number.NaN;
    });
  }
}

function update({ values }: Numbers, cells: IndexList, change: (value: number, index: number) => number): void {
  for (let at = 0; at < cells.length; at++) {
    values[cells.get(at)] = change(values[cells.get(at)] as number, cells.get(at));
  }
}
