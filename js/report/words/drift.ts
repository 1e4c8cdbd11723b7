// A series that ends far from where it began, further than its changes took it.
import { differences, mean, meanDeviation, quantile, type Range, ROUNDING, sortedIn } from "../figures.js";
import { meetsLimits } from "../options.js";
import type { ChangeContext, ReportOptions, SeriesResult } from "../types.js";
import { move } from "./numbers.js";
import { cycleWithin, lengthOf, type Subject, subjectOf } from "./subject.js";

/** Each end of a series is this share of it, and no fewer points than a median needs to pass over a spike. */
const [END_SHARE, FEWEST_AT_END] = [0.05, 3];
/** A drift is far at this many times the noise. */
const FAR = 4;
/** The mean distance between two normal values, in standard deviations. */
const MEAN_DIFFERENCE = 2 / Math.sqrt(Math.PI);

/** Looks from `first` up to any points that are too few to confirm, and keeps to the limits that the options set. */
export function describeDrift(
  series: ChangeContext & Pick<SeriesResult, "channels" | "changes" | "latestStart">,
  first: number,
  options: ReportOptions,
): string | null {
  const moved = series.changes.flatMap(({ channels }) => channels);
  const drifts = series.channels.flatMap(({ type }, channel) => {
    const own = moved.filter((one) => one.channel === channel);
    // The sentence of a turn gives the slopes.
    if (own.some(({ kind }) => kind === "trend") || type === "binary" || type === "category") return [];
    const subject = subjectOf(channel, series);
    const range = { start: first, end: series.latestStart ?? subject.values?.length ?? 0 };
    const stepped = own.reduce((sum, { shift = 0 }) => sum + shift, 0);
    const [from, to] = endsIfFar(subject, range, stepped) ?? [];
    if (from === undefined || to === undefined || !meetsLimits(from, to, channel, options)) return [];
    const clause = `${subject.name} drifted ${to > from ? "up" : "down"} ${move(from, to, subject.unit)}`;
    return { clause, hasChanges: own.length > 0 };
  });
  const ending = drifts.some(({ hasChanges }) => hasChanges)
    ? "more than its changes explain"
    : "with no single change";
  return drifts.length > 0 ? `${drifts.map(({ clause }) => clause).join("; ")}, ${ending}` : null;
}

/** The levels at the two ends, if they lie far apart, and steps that sum to `stepped` explain under half of that. */
function endsIfFar(subject: Subject, range: Range, stepped: number): [from: number, to: number] | undefined {
  const values = subject.values ?? [];
  const whole = { ...range };
  while (whole.start < whole.end && !Number.isFinite(values[whole.start])) whole.start++;
  while (whole.start < whole.end && !Number.isFinite(values[whole.end - 1])) whole.end--;
  const cycle = cycleWithin(subject, lengthOf(whole), 3);
  // Less than three cycles cannot tell a drift from a swing.
  if (subject.cycles.length > 0 && cycle !== subject.cycles.at(-1)) return undefined;
  const period = cycle?.period ?? 1;
  const length = Math.round(period * Math.ceil(Math.max(FEWEST_AT_END, END_SHARE * lengthOf(whole)) / period));
  if (3 * length > lengthOf(whole)) return undefined;

  const levelIn = (range: Range) => (cycle ? mean(sortedIn(values, range)) : quantile(sortedIn(values, range), 0.5));
  const from = levelIn({ start: whole.start, end: whole.start + length });
  const to = levelIn({ start: whole.end - length, end: whole.end });
  // Differences over the length of an end hold the noise and the slow wander, but no cycle and no steady slope.
  const noise = meanDeviation(differences(values, whole, length)) / MEAN_DIFFERENCE;
  const left = Math.abs(to - from) - Math.max(0, Math.sign(to - from) * stepped);
  return left > Math.max(FAR * noise + ROUNDING * Math.abs(from), Math.abs(to - from) / 2) ? [from, to] : undefined;
}
