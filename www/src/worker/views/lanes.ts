// Each channel as dots in a lane of its own.
import type { Change } from "shiftpoint";
import { type Lane, type Look, NO_CLASS } from "../../model/frame.ts";
import { clamp } from "../../model/view.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { ByRow, Column } from "../data/series.ts";
import { allowsLog, isFlattened, onLogScale } from "./logarithm.ts";
import type { Pixels } from "./pixels.ts";
import { scaleOf } from "./scale.ts";

/** Shared among the lanes, so that drawing takes about as long for one as for many. */
const DOTS_PER_COLUMN = 5;
/** With less room than this for each change or cycle, the expected value would blot out the data. */
const PIXELS_PER_TURN = 8;

export function lanesOf(analysis: Analysis, pixels: Pixels, changes: Change[], look: Look): Lane[] {
  const { series, palette, options, hindsight } = analysis;
  const { withoutCycle, axis } = look;
  const perColumn = Math.floor(DOTS_PER_COLUMN / series.channels.length);
  const colourAt = palette.colours();
  const mostTurns = pixels.width / PIXELS_PER_TURN;
  return series.channels.map((channel, place) => {
    const { name, unit } = channel;
    const labels = labelsOf(channel);
    const valueAt = analysis.valuesOf(place, withoutCycle);
    if (labels) {
      const trace = pixels.trace((row) => valueAt(row) + jitter(row), colourAt, perColumn);
      const scale = { from: -0.5, to: Math.max(labels.length, 1) - 0.5 };
      return { name, trace, scale, isLog: false, labels, expected: null, expectsCycle: false, remark: "" };
    }

    const periods = (hindsight?.cycles ?? []).flatMap((cycle) => (cycle.channel === place ? cycle.period : []));
    const tooFine = withoutCycle ? [] : periods.filter((period) => (pixels.end - pixels.first) / period > mostTurns);
    const expectsCycle = !withoutCycle && tooFine.length < periods.length;
    const isDrawn = !options.waveform && changes.length <= mostTurns;
    const expectedAt = isDrawn ? expectedOf(analysis, place, pixels, expectsCycle, tooFine) : null;
    const trace = pixels.trace(valueAt, colourAt, perColumn);
    const scale = scaleOf(trace.values, valueAt, pixels, changes);
    const isLog =
      axis !== "linear" && allowsLog(trace.values) && (axis === "log" || isFlattened(valueAt, pixels, scale));
    const remarks = [
      unit && !name.includes(unit) && unit,
      isLog ? "log scale" : axis === "log" && "no log scale, since values reach 0",
      periods.length > 0 && withoutCycle && "with its cycle taken out",
      expectedAt && tooFine.length > 0 && `zoom in to see the ${expectsCycle ? "shorter" : "expected"} cycle`,
    ];
    const expected = expectedAt && pixels.trace(expectedAt, () => NO_CLASS, 0);
    const lane = {
      name,
      trace,
      scale,
      isLog,
      labels,
      expected,
      expectsCycle,
      remark: remarks.filter(Boolean).join(", "),
    };
    return isLog ? onLogScale(lane) : lane;
  });
}

/** The expected value, with the cycles whose periods are `tooFine` averaged out. */
function expectedOf(
  analysis: Analysis,
  place: number,
  pixels: Pixels,
  withCycle: boolean,
  tooFine: number[],
): ByRow | null {
  if (!withCycle || tooFine.length === 0) return analysis.expectedOf(place, !withCycle);
  const [levelAt, cycleAt] = [analysis.expectedOf(place, true), analysis.cycleOf(place)] as [ByRow, ByRow];
  const { first, end } = pixels;
  const sums = new Float64Array(end - first + 1);
  for (let nth = 0; first + nth < end; nth++) sums[nth + 1] = (sums[nth] as number) + (cycleAt(first + nth) || 0);
  const length = Math.round(Math.max(...tooFine));
  return (row) => {
    const start = clamp(row - first - (length >> 1), 0, end - first - length);
    return levelAt(row) + ((sums[start + length] as number) - (sums[start] as number)) / length;
  };
}

function labelsOf({ type, labels }: Column): string[] | null {
  if (type === "binary") return ["no", "yes"];
  return type === "category" ? labels : null;
}

/** Spreads equal labels into a band, whose density shows how common they are. */
function jitter(row: number): number {
  return ((Math.abs(Math.sin(row) * 1e4) % 1) - 0.5) * 0.5;
}
