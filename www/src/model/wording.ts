// A change in plain words.
import type { CategorySummary, Change, ChannelChange, NumericSummary } from "shiftpoint";
import { formatNumber, formatShare } from "./format.ts";
import type { NamedChannel } from "./source.ts";

/** With fewer values than this, a slope is mostly noise. */
const FEWEST_FOR_SLOPE = 10;

/** A sentence for each channel that moved. `step` is what one row stands for. */
export function describeChange(change: Change, channels: NamedChannel[], step = "point"): string[] {
  const sentences = change.channels.map((moved) => describe(moved, channels, step));
  return sentences.length > 0 ? sentences : ["the pattern of the values changed"];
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

  const [sdBefore, sdAfter] = [before.sd ?? 0, after.sd ?? 0];
  if (kind === "spread") {
    const became = sdAfter > sdBefore ? "more variable" : "steadier";
    return `${name} became ${became}: its spread ${wentBetween(sdBefore, sdAfter)}`;
  }
  const meanStandsOut = Math.abs(after.mean - before.mean) > Math.max(sdBefore, sdAfter);
  if (kind === "distribution" && !meanStandsOut) {
    return `${name} changed in shape${channels.length > 1 ? ", or in how it relates to the other channels" : ""}`;
  }
  const hasTrend = isTrending(before) || isTrending(after);
  if (kind === "trend" && (hasTrend || Math.min(before.count, after.count) >= FEWEST_FOR_SLOPE)) {
    return `${name} went from ${describeSlope(before, after, step)} to ${describeSlope(after, before, step)}`;
  }
  if (hasTrend) return describeJump(name, before, after);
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

function describeSlope(side: NumericSummary, other: NumericSummary, step: string): string {
  const { slope } = side;
  if (!isTrending(side) && Math.abs(slope) <= Math.abs(other.slope) / 5) return "flat";
  return `${slope > 0 ? "rising" : "falling"} ${roughly(slope)} per ${step}`;
}

/** The gap between the two sides' lines, where they meet. */
function describeJump(name: string, before: NumericSummary, after: NumericSummary): string {
  const rise = (side: NumericSummary) => (isTrending(side) ? (side.slope * side.count) / 2 : 0);
  const afterRise = after.count < FEWEST_FOR_SLOPE ? (before.slope * after.count) / 2 : rise(after);
  const jump = (after.mean ?? 0) - afterRise - ((before.mean ?? 0) + rise(before));
  return `${name} ${jump > 0 ? "jumped" : "dropped"} by about ${roughly(jump)}`;
}

function describeShares(name: string, before: CategorySummary, after: CategorySummary): string {
  const [from, to] = [new Map(Object.entries(before.shares)), new Map(Object.entries(after.shares))];
  const gain = (label: string) => (to.get(label) ?? 0) - (from.get(label) ?? 0);
  const [label] = [...to.keys()].sort((a, b) => gain(b) - gain(a));
  if (label === undefined) return `${name} went missing`;
  return `${name}: “${label}” ${went(from.get(label) ?? 0, to.get(label) ?? 0, formatShare)}`;
}
