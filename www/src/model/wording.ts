// A change in plain words.
import type { CategorySummary, Change, ChannelChange, NumericSummary } from "shiftpoint";
import { formatNumber, formatShare } from "./format.ts";
import type { NamedChannel } from "./source.ts";

/** With fewer values than this, a slope is mostly noise. */
const FEWEST_FOR_SLOPE = 10;
/** A second movement is worth a mention at this many times its noise. */
const CLEAR_OF_NOISE = 4;

/** A sentence for each channel that moved. `step` is what one row stands for. */
export function describeChange(change: Change, channels: NamedChannel[], step = "point"): string[] {
  const sentences = change.channels.map((moved) => describe(moved, channels, step));
  return sentences.length > 0 ? sentences : ["the pattern of the values changed"];
}

/** A change's `probability` is not calibrated, so a percentage would promise too much. */
export function describeEvidence(score: number): string {
  if (score >= 0.99999) return "very strong";
  if (score >= 0.99) return "strong";
  return score >= 0.9 ? "moderate" : "weak";
}

/** Whether a line explains most of the spread, so that the mean says little. */
export function isTrending({ count, sd, slope }: NumericSummary): boolean {
  return count >= FEWEST_FOR_SLOPE && (Math.abs(slope) * count) / Math.sqrt(12) > 0.7 * (sd ?? 0);
}

function describe({ channel, kind, before, after }: ChannelChange, channels: NamedChannel[], step: string): string {
  const { name, type } = channels[channel] as NamedChannel;
  if (before.shares && after.shares) return describeShares(name, before, after);
  if (before.mean == null || after.mean == null) return `${name} ${before.count > 0 ? "went missing" : "began"}`;
  if (type === "binary") return `${name} ${went(before.mean, after.mean, formatShare)} of the time`;
  if (kind === "spread") return describeSpread(name, before, after);

  const [sdBefore, sdAfter] = [before.sd ?? 0, after.sd ?? 0];
  const meanStandsOut = Math.abs(after.mean - before.mean) > Math.max(sdBefore, sdAfter);
  if (kind === "distribution" && !meanStandsOut) {
    return `${name} changed in shape${channels.length > 1 ? ", or in how it relates to the other channels" : ""}`;
  }
  const hasTrend = isTrending(before) || isTrending(after);
  if (kind === "trend" && (hasTrend || Math.min(before.count, after.count) >= FEWEST_FOR_SLOPE)) {
    return describeTurn(name, before, after, step);
  }
  if (hasTrend) return `${name} ${jumped(gapBetween(before, after))}`;
  return `${name} ${wentBetween(before.mean, after.mean, Math.min(sdBefore, sdAfter))}`;
}

function went(from: number, to: number, format: (value: number) => string): string {
  if (format(from) === format(to)) return `stayed near ${format(to)}`;
  return `${to > from ? "rose" : "fell"} from ${format(from)} to ${format(to)}`;
}

/** Shows two digits of the difference, and two of any value that stands clear of the noise. */
function wentBetween(from: number, to: number, noise = 0): string {
  const difference = Math.abs(to - from) || Number.POSITIVE_INFINITY;
  return went(from, to, (value) => formatNumber(value, Math.min(difference, Math.max(Math.abs(value), noise)) / 10));
}

const roughly = (value: number) => formatNumber(Math.abs(value), value / 10);

const jumped = (gap: number) => `${gap > 0 ? "jumped" : "dropped"} by about ${roughly(gap)}`;

/** Where the level moved too, as rainfall's does in a dry season, that is the plainer news. */
function describeSpread(name: string, before: NumericSummary, after: NumericSummary): string {
  const [from, to] = [before.mean ?? 0, after.mean ?? 0];
  const [sdBefore, sdAfter] = [before.sd ?? 0, after.sd ?? 0];
  const became = `became ${sdAfter > sdBefore ? "more variable" : "steadier"}`;
  const noise = Math.min(sdBefore, sdAfter);
  const error = Math.sqrt(sdBefore ** 2 / before.count + sdAfter ** 2 / after.count);
  const levelMoved = Math.abs(to - from) > Math.max(CLEAR_OF_NOISE * error, noise / 2);
  if (levelMoved && !isTrending(before) && !isTrending(after)) {
    return `${name} ${wentBetween(from, to, noise)} and ${became}`;
  }
  return `${name} ${became}: its spread ${wentBetween(sdBefore, sdAfter)}`;
}

function describeTurn(name: string, before: NumericSummary, after: NumericSummary, step: string): string {
  const turned = `went from ${describeSlope(before, after, step)} to ${describeSlope(after, before, step)}`;
  const gap = gapBetween(before, after);
  const linesAreKnown = Math.min(before.count, after.count) >= FEWEST_FOR_SLOPE;
  const linesPart = Math.abs(gap) > CLEAR_OF_NOISE * Math.max(scatterOf(before), scatterOf(after));
  return linesAreKnown && linesPart ? `${name} ${jumped(gap)} and ${turned}` : `${name} ${turned}`;
}

/** The spread that a side's line leaves unexplained, and no less than the line moves in one row. */
function scatterOf({ count, sd, slope }: NumericSummary): number {
  return Math.sqrt(Math.max((sd ?? 0) ** 2 - (slope * count) ** 2 / 12, slope ** 2));
}

function describeSlope(side: NumericSummary, other: NumericSummary, step: string): string {
  const { slope } = side;
  if (!isTrending(side) && Math.abs(slope) <= Math.abs(other.slope) / 5) return "flat";
  return `${slope > 0 ? "rising" : "falling"} ${roughly(slope)} per ${step}`;
}

/** The gap between the two sides' lines, where they meet. */
function gapBetween(before: NumericSummary, after: NumericSummary): number {
  const rise = (side: NumericSummary) => (isTrending(side) ? (side.slope * side.count) / 2 : 0);
  const afterRise = after.count < FEWEST_FOR_SLOPE ? (before.slope * after.count) / 2 : rise(after);
  return (after.mean ?? 0) - afterRise - ((before.mean ?? 0) + rise(before));
}

function describeShares(name: string, before: CategorySummary, after: CategorySummary): string {
  const [from, to] = [new Map(Object.entries(before.shares)), new Map(Object.entries(after.shares))];
  const gain = (label: string) => (to.get(label) ?? 0) - (from.get(label) ?? 0);
  const [label] = [...to.keys()].sort((a, b) => gain(b) - gain(a));
  if (label === undefined) return `${name} went missing`;
  return `${name}: “${label}” ${went(from.get(label) ?? 0, to.get(label) ?? 0, formatShare)}`;
}
