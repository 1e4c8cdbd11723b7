// The last few points, where they are far from what is expected but too few to confirm a change.
import { gather, quantile } from "../figures.js";
import { meetsLimits } from "../options.js";
import type { ReportOptions, SeriesResult } from "../types.js";
import { formatNumber, formatPair, formatWhole, percentageOf } from "./numbers.js";
import { subjectOf } from "./subject.js";

/** A run of more points than this has had its chance to be confirmed, unless `minLength` asks for more. */
const FEW = 8;
/** What is usual is taken from up to this many earlier points, and from no fewer than this. */
const [USUAL, FEWEST_USUAL] = [200, 6];
/** A point is far at this many standard deviations. One by itself needs more. */
const [FAR, FAR_ALONE] = [4, 6];
/** The median size of a normal value, in standard deviations. */
const MEDIAN_SIZE = 0.674;

type Examined = Omit<SeriesResult, "cycleText" | "driftText" | "events" | keyof Latest>;
type Latest = Pick<SeriesResult, "latestText" | "latestStart">;

export function describeLatest(series: Examined, first: number, options: ReportOptions): Latest {
  const odd = series.channels.flatMap(({ type }, channel) => {
    const run =
      type === "real" || type === "count" ? oddRun(series, channel, Math.max(FEW, options.minLength ?? 0)) : undefined;
    if (!run || first >= series.rows.length || !meetsLimits(run.expected, run.level, channel, options)) return [];
    const { name, unit } = subjectOf(channel, series);
    const points = run.count > 1 ? `the last ${formatWhole(run.count)} points` : "the last point";
    const subject = series.channels.length > 1 ? `${points} of ${name}` : points;
    return { start: run.start, clause: `${subject} ${run.count > 1 ? "are" : "is"} ${howFar(run, unit)}` };
  });
  if (odd.length === 0) return { latestText: null, latestStart: null };
  return {
    latestText: `${odd.map(({ clause }) => clause).join("; ")}: too few to confirm`,
    latestStart: Math.min(...odd.map(({ start }) => start)),
  };
}

interface Run {
  start: number;
  count: number;
  level: number;
  expected: number;
}

function howFar({ level, expected }: Run, unit?: string): string {
  const percentage = percentageOf(expected, level, unit);
  if (expected > 0 && level >= 2 * expected && percentageOf(1, 2, unit))
    return `${formatNumber(level / expected)} times what is expected`;
  if (percentage) return `${formatNumber(percentage)}% ${level > expected ? "above" : "below"} what is expected`;
  return `at ${formatPair(level, "against an expected", expected, unit)}`;
}

/** The longest run of at most `most` last points that all lie far to one side. */
function oddRun({ channels, fitted, segments }: Examined, channel: number, most: number): Run | undefined {
  const values = channels[channel].values as ArrayLike<number>;
  const segment = segments[segments.length - 1];
  if (!fitted || !segment) return undefined;
  const range = { start: Math.max(segment.start, segment.end - USUAL - most), end: segment.end };
  const places = gather(range, (at) => Number.isFinite(values[at]) && at);
  const fit = (part: Float64Array, at: number) => part[at * channels.length + channel];
  const median = (numbers: Float64Array) => quantile(numbers.slice().sort(), 0.5);
  for (let count = Math.min(most, places.length - FEWEST_USUAL); count > 0; count--) {
    const [earlier, latest] = [places.subarray(0, -count), places.subarray(-count)];
    // The fit bends towards the points in question, so the level is carried on from before them.
    const levels = earlier.map((at) => values[at] - fit(fitted.cycle, at));
    const lag = Math.max(1, Math.min(2 * FEW, levels.length >> 1));
    const [older, newer] = [levels.subarray(-2 * lag, -lag), levels.subarray(-lag)].map(median);
    const slope = segment.channels[channel].slope ?? 0;
    const expectedAt = (at: number) =>
      newer +
      (Math.abs(newer - older) > Math.abs(slope * lag) / 2
        ? slope * (at - earlier[earlier.length - (lag >> 1) - 1])
        : 0) +
      fit(fitted.cycle, at);
    const surprises = latest.map((at) => values[at] - expectedAt(at));
    const residuals = earlier.map((at) => values[at] - fit(fitted.expected, at));
    const centre = median(residuals);
    const sizes = residuals.map((residual) => Math.abs(residual - centre)).sort();
    // A series that often spikes has to go further than its spikes do.
    const far = Math.max(
      ((count > 1 ? FAR : FAR_ALONE) * quantile(sizes, 0.5)) / MEDIAN_SIZE,
      1.5 * quantile(sizes, count > 2 ? 0.9 : 1),
      1e-9 * Math.abs(newer),
    );
    // A smooth curve strays from any line that is carried on, but it does not jump.
    const jump = values[latest[0]] - fit(fitted.cycle, latest[0]) - levels[levels.length - 1] - (newer - older) / lag;
    if (jump / surprises[0] > 0.5 && surprises.every((surprise) => surprise * Math.sign(surprises[0]) > far)) {
      const [level, expected] = [latest.map((at) => values[at]), latest.map(expectedAt)].map(median);
      return { start: latest[0], count, level, expected };
    }
  }
  return undefined;
}
