// Which changes happened at the same time.
import type { Change } from "../types.js";
import { firstWhere } from "./figures.js";
import type { SeriesResult } from "./types.js";

/** The times after `from` and up to `to`. */
interface Span {
  from: number;
  to: number;
}

interface Moment extends Span {
  number: number;
  members: Set<SeriesResult>;
}

/**
 * A number for each change, shared by changes of different series whose intervals all have a time in common. A moment
 * narrows to that common part, so a vague change cannot chain two distinct events together. The largest go first.
 * `slack` points widen each interval.
 */
export function numberMoments(ranked: { result: SeriesResult; change: Change }[], slack = 0): number[] {
  /** In order of time. No two overlap. */
  const moments: Moment[] = [];
  let count = 0;
  return ranked.map(({ result, change }) => {
    const span = spanOf(change, result.time, slack);
    const first = firstWhere(moments, ({ to }) => to > span.from);
    const end = firstWhere(moments, ({ from }) => from >= span.to);
    const start = result.time?.[change.index] ?? change.index;
    const distance = ({ from, to }: Span) => Math.max(from - start, start - to);
    const [nearest] = moments
      .slice(first, end)
      .filter(({ members }) => !members.has(result))
      .sort((a, b) => distance(a) - distance(b));
    if (!nearest) {
      if (first === end) moments.splice(first, 0, { ...span, number: count, members: new Set([result]) });
      return count++;
    }
    nearest.from = Math.max(nearest.from, span.from);
    nearest.to = Math.min(nearest.to, span.to);
    nearest.members.add(result);
    return nearest.number;
  });
}

/** A change that first shows at a point happened at some time since the point before. `slack` points widen that. */
export function spanOf({ interval }: Pick<Change, "interval">, time: Float64Array | null, slack = 0): Span {
  const timeAt = (index: number) => time?.[Math.min(Math.max(0, index), time.length - 1)] ?? index;
  const [from, to] = [timeAt(interval[0] - 1 - slack), timeAt(interval[1] + slack)];
  // Times may repeat, and an empty span would meet nothing.
  return { from: Math.min(from, to - 0.5), to };
}
