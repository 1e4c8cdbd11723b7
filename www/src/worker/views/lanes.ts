// Each channel as dots in a lane of its own.
import type { Change } from "shiftpoint";
import { type Lane, NO_CLASS } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Column } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";
import { scaleOf } from "./scale.ts";

/** Shared among the lanes, so that drawing takes about as long for one as for many. */
const DOTS_PER_COLUMN = 5;
/** With less room than this for each change or cycle, the expected value would blot out the data. */
const PIXELS_PER_TURN = 8;

export function lanesOf(analysis: Analysis, pixels: Pixels, changes: Change[], withoutCycle: boolean): Lane[] {
  const { series, palette, options, hindsight } = analysis;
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
      return { name, trace, scale, labels, expected: null, expectsCycle: false, remark: "" };
    }

    const cycles = hindsight?.cycles.filter((cycle) => cycle.channel === place) ?? [];
    const isTooFine = cycles.some(({ period }) => (pixels.end - pixels.first) / period > mostTurns);
    const isDrawn = !options.waveform && changes.length <= mostTurns;
    const expectedAt = isDrawn ? analysis.expectedOf(place, withoutCycle || isTooFine) : null;
    const trace = pixels.trace(valueAt, colourAt, perColumn);
    const remarks = [
      unit && !name.includes(unit) && unit,
      cycles.length > 0 && withoutCycle && "with its cycle taken out",
      expectedAt && isTooFine && !withoutCycle && "zoom in to see the expected cycle",
    ];
    return {
      name,
      trace,
      scale: scaleOf(trace.values, valueAt, pixels, changes),
      labels,
      expected: expectedAt && pixels.trace(expectedAt, () => NO_CLASS, 0),
      expectsCycle: cycles.length > 0 && !withoutCycle && !isTooFine,
      remark: remarks.filter(Boolean).join(", "),
    };
  });
}

function labelsOf({ type, labels }: Column): string[] | null {
  if (type === "binary") return ["no", "yes"];
  return type === "category" ? labels : null;
}

/** Spreads equal labels into a band, whose density shows how common they are. */
function jitter(row: number): number {
  return ((Math.abs(Math.sin(row) * 1e4) % 1) - 0.5) * 0.5;
}
