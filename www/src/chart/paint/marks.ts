// The changes: found, confirmed and planted.
import type { Frame, Mark } from "../../model/frame.ts";
import { isCrowded, type Layout, RAIL } from "../layout.ts";
import type { Brush } from "./brush.ts";

const FLAG_Y = RAIL - 6;

export function paintMarks(brush: Brush, frame: Frame, layout: Layout, chosen: number | null): void {
  const { context, theme } = brush;
  const showsLines = !isCrowded(frame, brush.width);
  brush.clipped(() => {
    for (const mark of frame.marks) {
      const isChosen = mark.index === chosen;
      if (!showsLines && !isChosen) {
        brush.box(mark.x, FLAG_Y - 2, 1, 6, theme.muted);
        continue;
      }
      const colour = isChosen ? theme.accent : theme.ink;
      context.globalAlpha = isChosen ? 1 : 0.45;
      const width = isChosen ? 2 : 1;
      brush.box(mark.x - width / 2, FLAG_Y, width, layout.height - FLAG_Y, colour);
      context.globalAlpha = 1;
      paintFlag(brush, mark, colour);
    }
    context.fillStyle = theme.truth;
    for (const x of frame.truth ?? []) brush.arrowhead(x, FLAG_Y - 4, 7);
  });
}

/** A dot at the change, tied to a ring where it was confirmed. */
function paintFlag(brush: Brush, { x, confirmedX }: Mark, colour: string): void {
  const { context, theme } = brush;
  if (confirmedX !== null) {
    brush.box(x, FLAG_Y - 0.5, confirmedX - x, 1, colour);
    context.fillStyle = theme.surface;
    brush.dot(confirmedX, FLAG_Y, 3);
    brush.line(colour, 1.25, (path) => path.arc(confirmedX, FLAG_Y, 3, 0, 2 * Math.PI));
  }
  context.fillStyle = colour;
  brush.dot(x, FLAG_Y, 3.25);
}
