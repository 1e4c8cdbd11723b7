// r*, over the heat map of the run-length posterior.
import { formatNumber } from "../../model/format.ts";
import type { Frame } from "../../model/frame.ts";
import type { Band } from "../layout.ts";
import { type Brush, yOf } from "./brush.ts";
import { paintPath } from "./lane.ts";

const REMARKS = {
  live: "points since the last change, shaded by probability",
  hindsight: "points since the last change, shaded by what seemed likely live",
};

export function paintRuns(brush: Brush, { runs, mode }: Frame, band: Band): void {
  const { context, theme } = brush;
  const scale = { from: 0, to: runs.longest };
  brush.title("Run length r*", band, brush.width > 440 ? REMARKS[mode] : "points since the last change");
  for (const tick of [0, runs.longest]) {
    brush.box(0, yOf(tick, scale, band), brush.width, 1, theme.rule);
    brush.tick(formatNumber(tick, 1, { short: true }), yOf(tick, scale, band));
  }
  context.globalAlpha = 0.7;
  brush.shade(runs.posterior, band, theme.heat);
  context.globalAlpha = 1;
  brush.clipped(() => paintPath(brush, runs.trace, (length) => yOf(length, scale, band), theme.ink, 1.25), 0);
}
