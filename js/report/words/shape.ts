// A change of shape, cycle or correlation has no figure of its own. Of several that a plot shows, the clearest is told.
import { blocksOf, mean, type Range, ROUNDING, variance } from "../figures.js";
import { type Feature, featuresOf } from "./features.js";
import { describeLevel, describeSpread, type Moved, type Told } from "./moves.js";
import { formatNumber, withUnit } from "./numbers.js";
import { cycleWithin, lengthOf, type Subject, sidesOf } from "./subject.js";

/** Each side is cut into about this many blocks, to see how far a figure varies when nothing changes. */
const [BLOCKS, SHORTEST_BLOCK] = [6, 4];
/** Figures come from this many values next to the change, or as many cycles as there are blocks. */
const NEARBY = 1500;
/** A figure that moved by this many standard errors is beyond doubt, and a plainer one is then the better choice. */
const BEYOND_DOUBT = 12;

export function describeShape(moved: Moved, subject: Subject, others: Subject[]): Told {
  const { values } = subject;
  if (!values) return describeSummaries(moved, subject);
  const reach = Math.max(NEARBY, BLOCKS * (subject.cycles.at(-1)?.period ?? 0));
  const sides = sidesOf(values, moved.index, Math.min(moved.before.count, reach), Math.min(moved.after.count, reach));
  const shorter = Math.min(...sides.map(lengthOf));
  const cycle = cycleWithin(subject, shorter, 2);
  const blocks = sides.map((side) => {
    const length = Math.max(SHORTEST_BLOCK, lengthOf(side) / BLOCKS);
    return blocksOf(side, cycle ? cycle.period * Math.max(1, Math.floor(length / cycle.period)) : length);
  });

  const candidates = featuresOf({ ...subject, values }, sides, cycle, others).flatMap((feature) => {
    const [from, to] = sides.map(feature.measure);
    const differs = Math.abs(to - from) > (feature.least ?? ROUNDING) * Math.abs(from);
    const say = (): Told => ({ text: feature.say(from, to), levels: feature.isLevel ? [from, to] : undefined });
    return differs ? { say, clarity: clarityOf(feature, to - from, blocks) } : [];
  });
  const best = Math.min(BEYOND_DOUBT, Math.max(...candidates.map(({ clarity }) => clarity)));
  return candidates.find(({ clarity }) => clarity >= best)?.say() ?? describeSummaries(moved, subject);
}

/** Welch's t for the blocks of the two sides, or 0 if they move against the figure of the whole sides. */
function clarityOf({ measure }: Feature, moved: number, blocks: Range[][]): number {
  const [before = [], after = []] = blocks.map((side) => side.map(measure).filter(Number.isFinite));
  const error = Math.sqrt(variance(before) / before.length + variance(after) / after.length);
  return Math.max(0, (Math.sign(moved) * (mean(after) - mean(before))) / error) || 0;
}

/** All that can be said without the values. */
function describeSummaries(moved: Moved, subject: Subject): Told {
  const { before, after } = moved;
  const [least, most] = [Math.min(before.sd, after.sd), Math.max(before.sd, after.sd)];
  if (Math.abs(after.mean - before.mean) > most / 2) return describeLevel(moved, subject);
  if (most > 1.25 * least) return describeSpread(moved, subject);
  const [level, spread] = [after.mean, after.sd].map((value) =>
    withUnit(formatNumber(value, most / 10 || undefined), subject.unit),
  );
  const same = `much the same mean (${level}) and standard deviation (${spread})`;
  return { text: `${subject.name} took a new pattern, with ${same}` };
}
