// r*, over the heat map of the run-length posterior.
import { formatNumber } from "../../model/format.ts";
import type { Frame, Runs } from "../../model/frame.ts";
import { type Band, isCrowded } from "../layout.ts";
import { type Brush, yOf } from "./brush.ts";
import { paintPath, paintSpans } from "./lines.ts";

const REMARKS = {
  live: "points since the last change, shaded by probability",
  hindsight: "points since the last change, shaded by its live probability",
};

export function paintRuns(brush: Brush, frame: Frame, runs: Runs, band: Band): void {
  const { mode } = frame;
  const { context, theme } = brush;
  const scale = { from: 0, to: runs.longest };
  brush.title("Run length r*", band, brush.width > 460 ? REMARKS[mode] : "points since the last change");
  for (const tick of [0, runs.longest]) {
    brush.box(0, yOf(tick, scale, band), brush.width, 1, theme.rule);
    brush.tick(formatNumber(tick, 1, { short: tick >= 10_000 }), yOf(tick, scale, band));
  }
  context.globalAlpha = 0.7;
  brush.shade(runs.posterior, band, theme.heat);
  const place = (length: number) => yOf(length, scale, band);
  const isDense = runs.trace.isSample && frame.marks.length > brush.width / 3;
  context.globalAlpha = isDense ? 0.45 : 1;
  brush.clipped(() => {
    if (isDense) paintSpans(brush, runs.trace, place, theme.muted);
    else paintPath(brush, runs.trace, place, theme.ink, isCrowded(frame, brush.width) ? 0.75 : 1.25);
  }, 0);
  context.globalAlpha = 1;
}
