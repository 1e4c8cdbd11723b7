// r* as the live detector had it, with the range of run lengths that it thought likely.
import { NO_CLASS, type Runs } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Pixels } from "./pixels.ts";

export function runsOf(analysis: Analysis, pixels: Pixels): Runs {
  const trace = pixels.trace(
    (row) => analysis.runLengthAt(row),
    () => NO_CLASS,
    0,
  );
  const longest = headroom(trace.values.reduce((most, length) => Math.max(most, length || 0), 0));
  const live = analysis.believer;
  if (!live) return { trace, longest, likely: null };
  const [low, high] = [new Float32Array(pixels.width), new Float32Array(pixels.width)];
  for (let column = 0; column < pixels.width; column++) {
    const [row] = pixels.rowsIn(column, true);
    if (row < live.position) [low[column], high[column]] = live.posteriors.rangeAt(row);
  }
  return { trace, longest, likely: { low, high } };
}

/** A round number above the longest run, so that the scale holds still while the run grows. */
function headroom(longest: number): number {
  const step = 10 ** Math.floor(Math.log10(Math.max(longest / 2, 10)));
  return (Math.floor(longest / step) + 1) * step;
}
