// The results of many runs, as a column for each benchmark.
import { groupBy } from "../../groups.js";
import { commonest } from "../grid.js";
import { uniqueNames } from "../names.js";
import { listed, quoted, type Report } from "../report.js";
import type { Column } from "../types.js";
import { secondsIn } from "../values/durations.js";
import { multiplied } from "../values/numbers.js";
import { multiplesOf } from "../values/scales.js";
import type { Result, Run } from "./tools.js";

type Placed = Result & { row: number };

const groupsOf = (results: Placed[], field: keyof Placed) => [...groupBy(results, (one) => one[field]).values()];

export function benchmarkColumns(runs: Run[], report: Report): Column[] {
  const all = runs.flatMap(({ results }, row) =>
    results.flatMap((one) => (Number.isFinite(one.value) ? { ...one, row } : [])),
  );
  const benchmarks = groupsOf(all, "name").flatMap((results) => {
    // Where it lies is part of its name only if two of that name ever ran together, so one may move to another file.
    const isShared = groupsOf(results, "row").some((own) => own.some(({ within }) => within !== own[0].within));
    if (!isShared) return { name: results[0].name, results };
    return groupsOf(results, "within").map((results) => ({
      name: `${results[0].within} / ${results[0].name}`,
      results,
    }));
  });
  const columns = benchmarks.flatMap(({ name, results }) => inOneUnit(name, results, runs.length, report));
  const names = uniqueNames(columns.map(({ name }) => name));
  return columns.map((column, nth) => ({ ...column, name: names[nth] }));
}

/** A column in the commonest unit. Results that do not convert to it measure something else, and get one of their own. */
function inOneUnit(name: string, results: Placed[], rows: number, report: Report, isFirst = true): Column[] {
  const unit = commonest(results.map((one) => one.unit)) ?? "";
  const factors = new Map(results.map((one) => [one.unit, factorBetween(one.unit, unit)]));
  const [own, foreign] = [true, false].map((converts) =>
    results.filter((one) => Number.isFinite(factors.get(one.unit)) === converts),
  );
  const values = new Float64Array(rows).fill(Number.NaN);
  for (const repeats of groupsOf(own, "row")) {
    const sorted = Float64Array.from(repeats, (one) =>
      one.unit === unit ? one.value : multiplied(one.value, factors.get(one.unit) as number),
    ).sort();
    values[repeats[0].row] = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  }
  const converted = [...new Set(own.map((one) => one.unit))].filter((other) => other !== unit);
  if (converted.length > 0)
    report.note(`In ${quoted(name)}, converted ${listed(converted)} to ${quoted(unit)}.`, "units to convert");
  const column: Column = {
    name: isFirst ? name : `${name} (${unit})`,
    type: "real",
    values,
    ...(unit && { unit }),
    role: "signal",
    allowedTypes: ["real"],
  };
  if (foreign.length === 0) return [column];
  report.doubt(
    "types",
    `${quoted(name)} changed to a unit that does not convert, so it has a column for each.`,
    "a new unit",
  );
  return [column, ...inOneUnit(name, foreign, rows, report, false)];
}

/** What a value in one unit is multiplied by to be in another; NaN if it cannot be. */
function factorBetween(from: string, to: string): number {
  if (from === to) return 1;
  const [[fromTop, fromPer = ""], [toTop, toPer = ""]] = [from, to].map((unit) => unit.split("/"));
  const perRatio = fromPer === toPer ? 1 : (secondsIn(toPer) ?? Number.NaN) / (secondsIn(fromPer) ?? Number.NaN);
  const [own, other] = [fromTop, toTop].map(multiplesOf);
  const base = [...own.keys()].find((base) => other.has(base));
  return base === undefined ? Number.NaN : (perRatio * (own.get(base) as number)) / (other.get(base) as number);
}
