// Figures that a person can check on a plot, each with its sentence.

import type { Cycle } from "../../types.js";
import { Zone } from "../../zone.js";
import {
  covariance,
  differences,
  gather,
  mean,
  type Numbers,
  paired,
  quantile,
  type Range,
  sortedIn,
  variance,
} from "../figures.js";
import { formatNumber, formatPair, move, roseOrFell, shareWent, went, withUnit } from "./numbers.js";
import type { Subject } from "./subject.js";
import { formatPeriod, formatPhase, roundsUntil, usualGap } from "./times.js";

export interface Feature {
  measure(range: Range): number;
  say(from: number, to: number): string;
  isLevel?: boolean;
  /** The share by which it must move for its sentence to show a difference. */
  least?: number;
}

type Numeric = Subject & { values: Numbers };

/** A cycle is compared in this many parts. */
const PHASES = 12;
/** The most other channels whose correlation is looked at. */
const MOST_PARTNERS = 100;

/** The plainest come first. */
export function featuresOf(
  subject: Numeric,
  sides: [Range, Range],
  cycle: Cycle | undefined,
  others: Subject[],
): Feature[] {
  const { name, unit, values } = subject;
  const sorted = remembered((range) => sortedIn(values, range));
  const at = (share: number) => (range: Range) => quantile(sorted(range), share);
  const width = (range: Range) => at(0.95)(range) - at(0.05)(range);
  const span = (side: Range) => formatPair(at(0.05)(side), "to", at(0.95)(side), unit);
  const steps = remembered((range) => differences(values, range));
  const shareWhere = (numbers: Float64Array, holds: (value: number) => boolean) =>
    numbers.filter(holds).length / numbers.length;
  const [low, high] = middleOf(sides.map(sorted));
  const middle = () =>
    low < high ? `between ${formatPair(low, "and", high, unit)}` : `at ${withUnit(formatNumber(low, low / 1e5), unit)}`;
  const pattern = `${name} took a new pattern`;

  return [
    ...others.slice(0, MOST_PARTNERS).flatMap((other) => correlation(subject, other)),
    {
      measure: width,
      say: (from, to) =>
        cycle
          ? `the swing of ${name} each ${formatPeriod(cycle.period, cycle.duration)} ${went(from, to, unit)}`
          : `the usual range of ${name} ${to > from ? "widened" : "narrowed"}: ${span(sides[0])} became ${span(sides[1])}`,
    },
    {
      isLevel: true,
      measure: (range) => mean(sorted(range)),
      say: (from, to) => `the mean of ${name} ${roseOrFell(from, to)} ${move(from, to, unit)}`,
    },
    ...(cycle ? [phase(subject, cycle, sides)] : []),
    { measure: at(0.95), say: (from, to) => `${pattern}: its highs (95th percentile) ${went(from, to, unit)}` },
    { measure: at(0.05), say: (from, to) => `${pattern}: its lows (5th percentile) ${went(from, to, unit)}` },
    {
      measure: (range) => shareWhere(sorted(range), (value) => value >= low && value <= high),
      say: (from, to) => `${pattern}: the share of its values ${middle()} ${shareWent(from, to)}`,
    },
    pace(subject, at),
    {
      measure: (range) => mean(steps(range).map(Math.abs)),
      say: (from, to) =>
        `${name} became ${to > from ? "rougher" : "smoother"}: its average move from one point to the next ${went(from, to, unit)}`,
    },
    {
      measure: (range) => shareWhere(steps(range), (step) => step > 0),
      say: (from, to) => `${pattern}: the share of points at which it goes up ${shareWent(from, to)}`,
      least: 0.05,
    },
    { measure: at(0.5), say: (from, to) => `${pattern}: its median ${went(from, to, unit)}` },
  ];
}

function remembered(make: (range: Range) => Float64Array): (range: Range) => Float64Array {
  const known = new Map<Range, Float64Array>();
  return (range) => known.get(range) ?? (known.set(range, make(range)).get(range) as Float64Array);
}

/** The narrower of the two sides' middle halves, rounded as it will be written. Two peaks leave it empty. */
function middleOf(sides: Float64Array[]): [low: number, high: number] {
  const halves = sides.map((sorted) => [quantile(sorted, 0.25), quantile(sorted, 0.75)] as const);
  const [low, high] = halves.reduce((a, b) => (a[1] - a[0] <= b[1] - b[0] ? a : b));
  const step = 10 ** Math.floor(Math.log10((high - low) / 5));
  return step > 0 ? [Math.round(low / step) * step, Math.round(high / step) * step] : [low, high];
}

function correlation(one: Numeric, { name, values }: Subject): Feature[] {
  if (!values) return [];
  const measure = (range: Range) => {
    const [xs, ys] = paired(one.values, values, range);
    return covariance(xs, ys) / Math.sqrt(variance(xs) * variance(ys));
  };
  const pair = [one.name, name].sort().join(" and ");
  const say = (from: number, to: number) =>
    `the correlation of ${pair} ${roseOrFell(from, to)} from ${formatNumber(from, 0.01)} to ${formatNumber(to, 0.01)}`;
  return [{ measure, say }];
}

/** The mean in the part of a cycle that differs most, which shows a peak that moved or a form that changed. */
function phase({ name, unit, values, time, timeZone }: Numeric, { period, duration }: Cycle, sides: Range[]): Feature {
  const count = Math.min(PHASES, Math.round(period));
  const zone = timeZone === undefined ? undefined : new Zone(timeZone);
  const roundsAt = (index: number) =>
    time && duration ? roundsUntil(time[index] + (zone?.offsetAt(time[index]) ?? 0), duration) : index / period;
  const partOf = (index: number) => ((Math.round(roundsAt(index) * count) % count) + count) % count;
  const parts = remembered((range) => {
    const [sums, counts] = [new Float64Array(count), new Float64Array(count)];
    for (let index = range.start; index < range.end; index++) {
      if (!Number.isFinite(values[index])) continue;
      sums[partOf(index)] += values[index];
      counts[partOf(index)]++;
    }
    return sums.map((sum, part) => sum / counts[part]);
  });
  const [before, after] = sides.map(parts);
  const gaps = before.map((level, part) => Math.abs(after[part] - level) || 0);
  const part = gaps.indexOf(Math.max(...gaps));
  return {
    measure: (range) => parts(range)[part],
    say: (from, to) =>
      `the cycle of ${name} changed form: ${formatPhase(part / count, period, time && duration)}, its mean ${went(from, to, unit)}`,
  };
}

/** The points that a swing takes, from low to high and back. It must cross the middle half, as noise on a wave does not. */
function pace({ name, values, time }: Numeric, at: (share: number) => (range: Range) => number): Feature {
  const measure = (range: Range) => {
    const [low, high] = [at(0.25)(range), at(0.75)(range)];
    let side = 0;
    const crossings = gather(range, (index) => {
      const last = side;
      if (Number.isFinite(values[index])) side = Number(values[index] >= high) - Number(values[index] <= low) || last;
      return side * last < 0 && index;
    });
    const swings = Math.floor((crossings.length - 1) / 2);
    return (crossings[2 * swings] - crossings[0]) / swings;
  };
  const every = (points: number) => `every ${formatPeriod(points, time && points * usualGap(time))}`;
  const say = (from: number, to: number) =>
    `${name} swings ${to < from ? "faster" : "more slowly"}: from low to high about ${every(to)}, against ${every(from)} before`;
  return { measure, say, least: 0.1 };
}
