// The size and date of the largest changes, above their lines.
import type { Frame } from "../../model/frame.ts";
import { clamp, type Range } from "../../model/view.ts";
import { MARGIN } from "../layout.ts";
import type { Brush } from "./brush.ts";

const GAP = 10;
const MOVE = { weight: 650, size: 13, align: "center" } as const;
const WHEN = { align: "center" } as const;

/** Leaves out any that would touch a larger one's. Returns the places of the changes that it labelled. */
export function paintLabels(brush: Brush, { labels }: Frame): number[] {
  const taken: (Range & { x: number })[] = [];
  for (const { x, move, when } of labels) {
    const half = Math.max(brush.measure(move, MOVE), brush.measure(when, WHEN)) / 2;
    const middle = clamp(x, half - MARGIN.left, brush.width + MARGIN.right - half);
    if (taken.some(({ from, to }) => middle + half + GAP > from && middle - half - GAP < to)) continue;
    taken.push({ x, from: middle - half, to: middle + half });
    brush.text(move, middle, 11, brush.width, { ...MOVE, colour: brush.theme.ink });
    brush.text(when, middle, 26, brush.width, WHEN);
  }
  return taken.map(({ x }) => x);
}
