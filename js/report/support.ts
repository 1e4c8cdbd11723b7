// Many series raise many false alarms, so a change in one of them needs more evidence, or the support of the others.
import type { Change, Detection } from "../types.js";
import { firstWhere } from "./figures.js";
import { spanOf } from "./moments.js";

/** Changes this many points apart may still be one event, as they may in the channels of one detector. */
const TOGETHER = 6;

type Examined = Pick<Detection, "changes"> & { time: Float64Array | null };

const oddsOf = ({ probability }: Change) => probability / (1 - probability);

/**
 * For each series, the indices of its changes that lack support. Changes at one time add their odds, and the prior is
 * shared among all the series. So one that stands alone needs odds as large as their number. The two ends of an
 * incident stand or fall together, since either alone would read as a lasting change.
 */
export function unsupported(series: Examined[]): number[][] {
  const spans = series.map(({ changes, time }) => changes.map((change) => spanOf(change, time)));
  const isSupported = (change: Change, own: Examined) => {
    // A vague change could meet others anywhere in its interval, so only its likeliest place counts.
    const { from, to } = spanOf({ interval: [change.index, change.index] }, own.time, TOGETHER);
    let odds = oddsOf(change);
    for (let nth = 0; nth < series.length && odds < series.length; nth++) {
      const first = firstWhere(spans[nth], (span) => span.to > from);
      if (series[nth] !== own && spans[nth][first]?.from < to) odds += oddsOf(series[nth].changes[first]);
    }
    return odds >= series.length;
  };
  return series.map((own) => {
    const supported = own.changes.filter((change) => isSupported(change, own));
    const kept = new Set(supported.flatMap(({ index, reverts }) => [index, reverts ?? index]));
    return own.changes.flatMap(({ index, reverts }) => (kept.has(index) || kept.has(reverts ?? index) ? [] : index));
  });
}
