// The changes: found, confirmed and planted.
import type { Frame, Mark } from "../../model/frame.ts";
import type { Range } from "../../model/view.ts";
import { isCrowded, type Layout } from "../layout.ts";
import type { Brush } from "./brush.ts";

/** The changes that stand out: the index of the one chosen, and the places of the largest. */
interface Emphasis {
  chosen: number | null;
  labelled: number[];
}

export function paintMarks(
  brush: Brush,
  frame: Frame,
  layout: Pick<Layout, "rail" | "height">,
  emphasis: Emphasis,
): void {
  const { context, theme } = brush;
  const flagY = layout.rail - 6;
  const height = layout.height - flagY;
  const showsAll = !isCrowded(frame, brush.width);
  brush.clipped(() => {
    for (const mark of frame.marks) {
      const isChosen = mark.index === emphasis.chosen;
      const standsOut = isChosen || emphasis.labelled.some((x) => Math.round(x) === Math.round(mark.x));
      if (!showsAll && !standsOut) {
        brush.box(mark.x, flagY - 2, 1, 6, theme.muted);
        continue;
      }
      const colour = isChosen ? theme.accent : standsOut ? theme.ink : theme.muted;
      context.globalAlpha = isChosen ? 1 : standsOut ? 0.55 : 0.35;
      const width = isChosen ? 2 : 1;
      brush.box(mark.x - width / 2, flagY, width, height, colour);
      context.globalAlpha = 1;
      paintInterval(brush, mark.interval, mark.confirmedX === null ? flagY : flagY + 7, colour);
      paintFlag(brush, mark, flagY, colour, standsOut ? 3.25 : 2.25);
    }
    context.fillStyle = theme.truth;
    for (const x of frame.truth ?? []) brush.arrowhead(x, flagY - 4, 7);
  });
}

/** An error bar. One that the dot would hide is left out. */
function paintInterval(brush: Brush, { from, to }: Range, y: number, colour: string): void {
  if (to - from < 4) return;
  brush.box(from, y - 0.5, to - from, 1, colour);
  for (const x of [from, to]) brush.box(x - 0.5, y - 3.5, 1, 7, colour);
}

/** A dot at the change, tied to a ring where it was confirmed. */
function paintFlag(brush: Brush, { x, confirmedX }: Mark, flagY: number, colour: string, radius: number): void {
  const { context, theme } = brush;
  if (confirmedX !== null) {
    brush.box(x, flagY - 0.5, confirmedX - x, 1, colour);
    context.fillStyle = theme.surface;
    brush.dot(confirmedX, flagY, 3);
    brush.line(colour, 1.25, (path) => path.arc(confirmedX, flagY, 3, 0, 2 * Math.PI));
  }
  context.fillStyle = colour;
  brush.dot(x, flagY, radius);
}
