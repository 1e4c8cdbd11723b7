// A series' small chart in the overview.
import type { Frame } from "../model/frame.ts";
import { Brush } from "./paint/brush.ts";
import { paintLane } from "./paint/lane.ts";
import { paintMarks } from "./paint/marks.ts";
import { paintShading } from "./paint/spans.ts";
import type { Theme } from "./theme.ts";

const MARGIN = { left: 50, right: 6 };
const HEIGHT = 112;
const RAIL = 12;

/** How many columns of pixels the data has in a small chart of this width. */
export function smallDataWidth(width: number): number {
  return Math.max(1, width - MARGIN.left - MARGIN.right);
}

export function drawSmall(canvas: HTMLCanvasElement, frame: Frame, width: number, theme: Theme): void {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(HEIGHT * ratio) });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(ratio, 0, 0, ratio, MARGIN.left * ratio, 0);
  const brush = new Brush(context, theme, smallDataWidth(width), ratio, MARGIN.left);
  paintShading(brush, frame.spans, { top: RAIL / 2, height: HEIGHT - RAIL / 2 });
  paintMarks(
    brush,
    frame,
    { rail: RAIL, height: HEIGHT },
    { chosen: null, labelled: frame.labels.slice(0, 1).map(({ x }) => x) },
  );
  for (const lane of frame.lanes) paintLane(brush, lane, { top: RAIL, height: HEIGHT - RAIL - 6 }, frame.style);
}
