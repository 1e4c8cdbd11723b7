// One channel: its values as dots coloured by class.
import type { Frame, Lane, Trace } from "../../model/frame.ts";
import { clamp } from "../../model/view.ts";
import type { Band } from "../layout.ts";
import { type Brush, yOf } from "./brush.ts";
import { type Place, paintPath, paintSpans } from "./lines.ts";
import { paintCategories, paintLogTicks, paintTicks } from "./ticks.ts";

export function paintLane(brush: Brush, lane: Lane, band: Band, style: Frame["style"]): void {
  const { trace, scale, labels, expected } = lane;
  const place = (value: number) => yOf(clamp(value, scale.from, scale.to), scale, band);
  const remarks = [
    lane.remark,
    labels
      ? paintCategories(brush, labels, scale, band)
      : (lane.isLog ? paintLogTicks : paintTicks)(brush, scale, band),
    trace.values.some((value) => value < scale.from || value > scale.to) && "arrowheads mark values off the scale",
  ];
  brush.title(lane.name, band, remarks.filter(Boolean).join("; "));
  brush.clipped(() => {
    if (style === "line" && !labels) return paintLine(brush, lane, place);
    if (style === "wave" && !labels && !trace.isSample) return paintWave(brush, trace, place);
    // A line that swings with a cycle goes beneath the dots, which it would otherwise hide.
    if (expected && lane.expectsCycle) paintPath(brush, expected, place, brush.theme.muted, 1);
    else if (!labels) paintOutline(brush, trace, place);
    paintDots(brush, lane, place);
    if (expected && !lane.expectsCycle) paintPath(brush, expected, place, brush.theme.ink, 1.25);
  });
}

function paintLine(brush: Brush, { trace, expected }: Lane, place: Place): void {
  paintPath(brush, trace, place, brush.theme.accent, trace.x.length > brush.width ? 0.75 : 1.25);
  if (expected) paintPath(brush, expected, place, brush.theme.ink, 1);
}

/** A waveform is a line, in the colour of the class of the window that ends at each point. */
function paintWave(brush: Brush, { x, values, colours }: Trace, place: Place): void {
  for (const colour of new Set(colours)) {
    brush.line(brush.theme.classes[colour] as string, x.length > 4 * brush.width ? 1 : 1.5, (path) => {
      for (let at = colours.indexOf(colour, 1); at >= 0; at = colours.indexOf(colour, at + 1)) {
        const [from, to] = [place(values[at - 1] as number), place(values[at] as number)];
        if (Number.isNaN(from + to)) continue;
        path.moveTo(x[at - 1] as number, from);
        path.lineTo(x[at] as number, to);
      }
    });
  }
}

/** A faint line through the values, or where they crowd, the span of each column. Either leads the eye to a spike. */
function paintOutline(brush: Brush, trace: Trace, place: Place): void {
  const { x } = trace;
  brush.context.globalAlpha = x.length < brush.width / 4 ? 0.55 : 0.22;
  if (x.length > 2 * brush.width) paintSpans(brush, trace, place, brush.theme.muted);
  else paintPath(brush, trace, place, brush.theme.muted, 0.75);
  brush.context.globalAlpha = 1;
}

function paintDots(brush: Brush, { trace, scale }: Lane, place: Place): void {
  const { x, values, colours, isSample } = trace;
  const radius = isSample ? 1 : clamp(1.75 * (brush.width / x.length) ** 0.3, 1, 3.5);
  for (const [colour, style] of brush.theme.classes.entries()) {
    brush.context.fillStyle = style;
    for (let at = colours.indexOf(colour); at >= 0; at = colours.indexOf(colour, at + 1)) {
      const value = values[at] as number;
      if (value > scale.to || value < scale.from)
        brush.arrowhead(x[at] as number, place(value), value > scale.to ? -7 : 7);
      else if (!Number.isNaN(value)) brush.dot(x[at] as number, place(value), radius);
    }
  }
}
