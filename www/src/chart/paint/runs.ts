// r*, over the band of likely run lengths.
import { formatNumber } from "../../model/format.ts";
import type { Frame, Runs } from "../../model/frame.ts";
import { type Band, isCrowded } from "../layout.ts";
import { type Brush, yOf } from "./brush.ts";
import { type Place, paintPath, paintSpans } from "./lines.ts";

export function paintRuns(brush: Brush, frame: Frame, runs: Runs, band: Band): void {
  const { context, theme } = brush;
  const scale = { from: 0, to: runs.longest };
  const belief =
    brush.width > 420 ? "as believed when each point came; blue is its 90% range" : "as believed at the time";
  brush.title("Run length r*", band, runs.likely ? belief : "points since the last change");
  for (const tick of [0, runs.longest]) {
    brush.box(0, yOf(tick, scale, band), brush.width, 1, theme.rule);
    brush.tick(formatNumber(tick, 1, { short: tick >= 10_000 }), yOf(tick, scale, band));
  }
  const place = (length: number) => yOf(Math.min(length, runs.longest), scale, band);
  if (runs.likely) paintLikely(brush, runs.likely, place);
  const isDense = runs.trace.isSample && frame.marks.length > brush.width / 3;
  context.globalAlpha = isDense ? 0.45 : 1;
  brush.clipped(() => {
    if (isDense) paintSpans(brush, runs.trace, place, theme.muted);
    else paintPath(brush, runs.trace, place, theme.ink, isCrowded(frame, brush.width) ? 0.75 : 1.25);
  }, 0);
  context.globalAlpha = 1;
}

function paintLikely(brush: Brush, { low, high }: NonNullable<Runs["likely"]>, place: Place): void {
  const width = brush.width / low.length;
  Object.assign(brush.context, { globalAlpha: 0.3, fillStyle: brush.theme.heat });
  for (const [column, length] of low.entries()) {
    const top = place(high[column] as number);
    if (place(length) > top) brush.fillSnapped(column * width, top, width, place(length) - top);
  }
}
