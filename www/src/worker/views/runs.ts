// r*, and the posterior over run lengths as a heat map.
import { type Grid, NO_CLASS, type Runs } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { LivePass } from "../analysis/live.ts";
import type { Pixels } from "./pixels.ts";

const HEIGHT = 84;
/** The shading is logarithmic, and fades out over this many powers of ten. */
const DECADES = 5;

export function runsOf({ labels }: Analysis, live: LivePass, pixels: Pixels): Runs {
  const trace = pixels.trace(
    (row) => labels.runLengthAt(row),
    () => NO_CLASS,
    0,
  );
  const longest = headroom(trace.values.reduce((most, length) => Math.max(most, length || 0), 0));
  return { trace, longest, posterior: heatMap(live, pixels, longest) };
}

/** A round number above the longest run, so that the scale holds still while the run grows. */
function headroom(longest: number): number {
  const step = 10 ** Math.floor(Math.log10(Math.max(longest / 2, 10)));
  return (Math.floor(longest / step) + 1) * step;
}

function heatMap({ posteriors, position }: LivePass, pixels: Pixels, longest: number): Grid {
  const { width } = pixels;
  const mass = new Float32Array(width * HEIGHT);
  const levelOf = (runLength: number) => Math.max(0, Math.floor((runLength / longest) * HEIGHT));
  for (let column = 0; column < width; column++) {
    const [row] = pixels.rowsIn(column, true);
    if (row >= position) break;
    posteriors.forEachRun(row, (runLength, probability) => {
      const lowest = levelOf(runLength - 0.5);
      const end = Math.min(HEIGHT, Math.max(lowest + 1, levelOf(runLength + 0.5)));
      for (let level = lowest; level < end; level++) {
        const at = (HEIGHT - 1 - level) * width + column;
        mass[at] = (mass[at] as number) + probability;
      }
    });
  }
  const shades = mass.map((sum) => sum && 127 * Math.max(0, 1 + Math.log10(Math.min(sum, 1)) / DECADES) ** 1.5);
  return { width, height: HEIGHT, cells: new Int8Array(shades) };
}
