// A series that ends far from where it began, though nothing changed at any one point.
import { differences, mean, meanDeviation, quantile, type Range, ROUNDING, sortedIn } from "../figures.js";
import type { ChangeContext, ReportOptions, SeriesResult } from "../types.js";
import { move } from "./numbers.js";
import { cycleWithin, lengthOf, type Subject, subjectOf } from "./subject.js";

/** Each end of a series is this share of it, and no fewer points than a median needs to pass over a spike. */
const [END_SHARE, FEWEST_AT_END] = [0.05, 3];
/** A drift is far at this many times the noise. */
const FAR = 4;
/** The mean distance between two normal values, in standard deviations. */
const MEAN_DIFFERENCE = 2 / Math.sqrt(Math.PI);

/** Looks at the points from `first` on, and keeps to the limits that the options set on a change. */
export function describeDrift(
  series: ChangeContext & Pick<SeriesResult, "channels" | "changes">,
  first: number,
  options: ReportOptions,
): string | null {
  const changed = new Set(series.changes.flatMap(({ channels }) => channels.map(({ channel }) => channel)));
  const clauses = series.channels.flatMap(({ type }, channel) => {
    if (changed.has(channel) || type === "binary" || type === "category") return [];
    const subject = subjectOf(channel, series);
    const [from, to] = endsIfFar(subject, first) ?? [];
    if (from === undefined || to === undefined || !isWanted(from, to, channel, options)) return [];
    return `${subject.name} drifted ${to > from ? "up" : "down"} ${move(from, to, subject.unit)}`;
  });
  return clauses.length > 0 ? `${clauses.join("; ")}, with no single change` : null;
}

function endsIfFar(subject: Subject, first: number): [from: number, to: number] | undefined {
  const values = subject.values ?? [];
  const whole = { start: first, end: values.length };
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
  return Math.abs(to - from) > FAR * noise + ROUNDING * Math.abs(from) ? [from, to] : undefined;
}

function isWanted(from: number, to: number, channel: number, options: ReportOptions): boolean {
  const own = <T>(option: T | ArrayLike<T>) =>
    (typeof option === "object" ? ((option as T[])[channel] ?? (option as T[])[0]) : option) as T;
  const { minShift = 0, minRelativeShift = 0, direction = "both" } = options;
  const least = Math.max(own<number>(minShift), own<number>(minRelativeShift) * Math.abs(from));
  return Math.abs(to - from) >= least && own<string>(direction) !== (to > from ? "down" : "up");
}
