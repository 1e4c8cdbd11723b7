// Sentences for a change of level, of slope and of spread.
import type { ChannelChange } from "../../types.js";
import {
  blocksOf,
  covariance,
  differences,
  gather,
  mean,
  quantile,
  type Range,
  sortedIn,
  variance,
} from "../figures.js";
import { formatNumber, move, roseOrFell, went, withUnit } from "./numbers.js";
import { cycleWithin, lengthOf, type Subject, sidesOf } from "./subject.js";
import { slopeUnit, usualGap } from "./times.js";

interface Side {
  count: number;
  mean: number;
  sd: number;
  slope: number;
}

/** How a channel of numbers changed at `index`, with values on both sides. */
export type Moved = Pick<ChannelChange, "shift" | "relativeShift"> & { index: number; before: Side; after: Side };

/** A sentence, and the levels or the slopes that it gives. A slope that it calls flat is 0. */
export interface Told {
  text: string;
  levels?: [from: number, to: number];
  slopes?: [before: number, after: number];
}

/** With fewer values than this, a slope is mostly noise. */
const FEWEST_FOR_SLOPE = 10;
/** A second movement is worth a mention at this many times its noise. */
const CLEAR_OF_NOISE = 4;
/** How many values count as just before a change. */
const NEAR = 20;
/** Up to this many values at each end are glitches, if they lie this many times the range of the rest beyond it. */
const MOST_GLITCHES = 2;
const GLITCH_DISTANCE = 10;

type Bounds = [low: number, high: number];

/** Whether a line explains half the variance, so that the mean says little. */
function isTrending({ count, sd, slope }: Side): boolean {
  return count >= FEWEST_FOR_SLOPE && (slope * count) ** 2 / 12 > sd ** 2 / 2;
}

/** The standard deviation about a side's line. */
const scatterOf = ({ count, sd, slope }: Side) =>
  Math.sqrt(Math.max(0, sd ** 2 - (slope ** 2 * (count ** 2 - 1)) / 12));

/** The level just before and just after. The means of whole segments would mislead on a trend or a cycle. */
export function levelsOf(moved: Moved, subject: Subject): [from: number, to: number] {
  const { shift, relativeShift, before, after } = moved;
  const tidy = (from: number, to: number): [number, number] => [tidied(from, before, to), tidied(to, after, from)];
  if (!shift) return tidy(before.mean, after.mean);
  const bounds = boundsOf(moved, subject);
  // The two shifts give the size of the level, but not its sign, and nothing if it is about 0.
  const rough = roughLevelBefore(moved, subject, bounds);
  const nearerZero = Math.abs(before.mean) < Math.abs(rough) ? before.mean : rough;
  const from = relativeShift ? Math.abs(shift / relativeShift) * (rough < 0 ? -1 : 1) : nearerZero;
  // A level that is net of a cycle need not lie among the values.
  return subject.cycles.length > 0 ? tidy(from, from + shift) : tidy(...within([from, from + shift], bounds));
}

/** The lowest and highest value of the two segments, but for glitches, as when a counter wraps. */
function boundsOf({ index, before, after }: Moved, { values = [] }: Subject): Bounds {
  const [{ start }, { end }] = sidesOf(values, index, before.count, after.count);
  const sorted = sortedIn(values, { start, end });
  // A short segment is no glitch.
  const few = Math.min(MOST_GLITCHES, before.count >> 2, after.count >> 2);
  const [low, high] = [sorted[few], sorted[sorted.length - 1 - few]];
  // Where nearly all values are the same, the few others are the news.
  const isVaried = quantile(sorted, 0.25) < quantile(sorted, 0.75);
  const reach = isVaried ? GLITCH_DISTANCE * (high - low) : Number.POSITIVE_INFINITY;
  return [
    sorted.find((value) => value >= low - reach) ?? Number.NEGATIVE_INFINITY,
    sorted.findLast((value) => value <= high + reach) ?? Number.POSITIVE_INFINITY,
  ];
}

/** Moves a pair of `levels` together until they lie within the bounds. */
function within(levels: [number, number], [low, high]: Bounds): [number, number] {
  const slide = Math.max(0, low - Math.min(...levels)) - Math.max(0, Math.max(...levels) - high);
  const [from, to] = levels.map((level) => Math.min(high, Math.max(low, level + slide)));
  return [from, to];
}

/** A side that holds one value is at that value, and a level that is lost in its noise is 0. */
function tidied(level: number, { mean, sd }: Side, other: number): number {
  if (sd === 0) return mean;
  return Math.abs(level) < Math.min(sd / 2, Math.abs(other) / 50) ? 0 : level;
}

function roughLevelBefore({ index, before }: Moved, subject: Subject, [low, high]: Bounds): number {
  const { values } = subject;
  const count = Math.min(before.count, cycleWithin(subject, before.count, 1)?.period ?? NEAR);
  const near = values ? sortedIn(values, sidesOf(values, index, count, 0)[0]) : [];
  const level = mean(near.filter((value) => value >= low && value <= high));
  if (Number.isFinite(level)) return level;
  return before.mean + (isTrending(before) ? (before.slope * before.count) / 2 : 0);
}

export function describeLevel(moved: Moved, subject: Subject): Told {
  const { name, unit } = subject;
  const [from, to] = levelsOf(moved, subject);
  if (from === to) return { text: `${name} changed, though its mean stayed at ${withUnit(formatNumber(to), unit)}` };
  return { text: `${name} ${roseOrFell(from, to)} ${move(from, to, unit)}`, levels: [from, to] };
}

export function describeTurn(moved: Moved, subject: Subject): Told {
  const { before, after } = moved;
  const { slopes, per } = slopesOf(moved, subject);
  const amount = (value: number, resolution?: number) =>
    withUnit(formatNumber(Math.abs(value), resolution), subject.unit);
  const told = [before, after].map((side, nth) => {
    const [slope, other] = [slopes[nth], slopes[1 - nth]];
    return Math.abs(side.slope * side.count) <= scatterOf(side) && Math.abs(slope) <= Math.abs(other) / 5 ? 0 : slope;
  });
  const [from, to] = told.map((slope, nth) => {
    if (slope === 0) return "flat";
    const other = slopes[1 - nth];
    const resolution = Math.min(Math.abs(slope) / 10, Math.abs(slope - other) / 2 || Number.POSITIVE_INFINITY);
    return `${slope > 0 ? "rising" : "falling"} ${amount(slope, resolution)} per ${per}`;
  });
  const jump = jumpOf(moved, subject);
  const jumped = jump ? `${jump > 0 ? "jumped" : "dropped"} by ${amount(jump)} and ` : "";
  return { text: `${subject.name} ${jumped}went from ${from} to ${to}`, slopes: [told[0], told[1]] };
}

/** The jump at a turn, if it would show on a plot. Lines fitted to a curve can part where the values do not. */
function jumpOf({ index, shift = 0, before, after }: Moved, { values }: Subject): number {
  const noise = Math.max(...[before, after].flatMap((side) => [scatterOf(side), Math.abs(side.slope)]));
  const [last, next] = values ? sidesOf(values, index, 3, 3).map((side) => mean(sortedIn(values, side))) : [0, shift];
  return Math.abs(shift) > CLEAR_OF_NOISE * noise && (next - last) / shift > 0.5 ? shift : 0;
}

/** The slope on each side, by the clock where there is one. */
function slopesOf({ index, before, after }: Moved, subject: Subject): { slopes: number[]; per: string } {
  const { values, time } = subject;
  const gap = time ? usualGap(time) : Number.NaN;
  const [per, length] = gap ? slopeUnit(gap * Math.min(before.count, after.count), gap) : ["point", 1];
  const fitted = values
    ? sidesOf(values, index, before.count, after.count).map((side) =>
        slopeIn(straightPart(side, index, subject), subject),
      )
    : [];
  const slopes = [before, after].map(({ slope }, nth) =>
    Number.isFinite(fitted[nth]) ? fitted[nth] : slope / (gap || 1),
  );
  return { slopes: slopes.map((slope) => slope * length), per };
}

/** Whether the values after a turn bend again, so that its new slope does not last. */
export function bendsAgain({ index, after }: Moved, subject: Subject): boolean {
  if (!subject.values) return false;
  const [, side] = sidesOf(subject.values, index, 0, after.count);
  return lengthOf(straightPart(side, index, subject)) < lengthOf(side);
}

/** The part of a `side` next to the change at `index` that one line describes. The slope of a whole curve is true nowhere. */
function straightPart(side: Range, index: number, subject: Subject): Range {
  const half = lengthOf(side) >> 1;
  if (half < FEWEST_FOR_SLOPE || subject.cycles.length > 0) return side;
  const near =
    side.start < index ? { start: side.end - half, end: side.end } : { start: side.start, end: side.start + half };
  const [whole, part] = [side, near].map((range) => slopeIn(range, { ...subject, time: undefined }));
  const noise = Math.sqrt(variance(differences(subject.values ?? [], near)) / 2);
  const least = Math.max((CLEAR_OF_NOISE * noise) / half, Math.abs(whole) / 2, Math.abs(part) / 2);
  return Math.abs(part - whole) > least ? straightPart(near, index, subject) : side;
}

/** Per millisecond, or else per point. With a cycle, it is the slope of the means of whole cycles. */
function slopeIn(side: Range, subject: Subject): number {
  const { values = [], time } = subject;
  const pointsIn = (range: Range) => [
    gather(range, (index) => Number.isFinite(values[index]) && (time?.[index] ?? index)),
    gather(range, (index) => values[index]),
  ];
  const cycle = cycleWithin(subject, lengthOf(side), 2);
  const means = cycle && blocksOf(side, cycle.period).map((block) => pointsIn(block).map(mean));
  const [xs, ys] = means
    ? [0, 1].map((nth) => means.map((point) => point[nth]).filter(Number.isFinite))
    : pointsIn(side);
  return covariance(xs, ys) / variance(xs);
}

export function describeSpread(moved: Moved, subject: Subject): Told {
  const { name, unit } = subject;
  const { before, after } = moved;
  const { figure, from, to } = spreadsOf(moved, subject);
  if (from === to) return describeLevel(moved, subject);
  const became = `became ${to > from ? "more variable" : "steadier"}`;
  // Where the level moved too, as rainfall's does in a dry season, that is the plainer news.
  const error = Math.sqrt(before.sd ** 2 / before.count + after.sd ** 2 / after.count);
  const least = Math.max(CLEAR_OF_NOISE * error, Math.min(before.sd, after.sd) / 2);
  const shift = moved.shift ?? (isTrending(before) || isTrending(after) ? 0 : after.mean - before.mean);
  if (Math.abs(shift) <= least) return { text: `${name} ${became}: its ${figure} ${went(from, to, unit)}` };
  const level = describeLevel(moved, subject);
  return { ...level, text: `${level.text}, and ${became}` };
}

/** The standard deviation, unless a cycle or a trend would make up most of it. */
function spreadsOf(
  { index, before, after }: Moved,
  { values, cycles }: Subject,
): { figure: string; from: number; to: number } {
  if (values && cycles.length > 0) {
    const sides = sidesOf(values, index, before.count, after.count);
    const [from, to] = sides.map((side) => mean(differences(values, side).map(Math.abs)));
    if (Number.isFinite(from + to)) return { figure: "average move from one point to the next", from, to };
  }
  if (!isTrending(before) && !isTrending(after)) return { figure: "standard deviation", from: before.sd, to: after.sd };
  return { figure: "standard deviation about its trend", from: scatterOf(before), to: scatterOf(after) };
}
