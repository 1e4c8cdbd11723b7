// Where the parts of a plot go, in CSS pixels from its top.
import type { Frame } from "../model/frame.ts";
import { clamp } from "../model/view.ts";

export interface Band {
  top: number;
  height: number;
}

export interface Layout {
  /** One for each lane, or one for all the strips. */
  channels: Band[];
  runs: Band;
  height: number;
}

export const MARGIN = { left: 58, right: 14, axis: 40 };
/** The height above the lanes in which changes are flagged, and that of the title above each band. */
export const RAIL = 18;
export const TITLE = 24;
export const RIBBON = 14;

export function layOut({ lanes, strips }: Frame, width: number): Layout {
  const room = clamp(width * 0.45, 150, 250);
  const heights = strips
    ? [RIBBON + clamp(strips.names.length * 18, 60, 300)]
    : lanes.map(() => Math.max(lanes.length > 6 ? 44 : 60, Math.round(room / lanes.length)));
  let top = RAIL;
  const next = (height: number): Band => {
    top += TITLE + height;
    return { top: top - height, height };
  };
  const channels = heights.map(next);
  const runs = next(lanes.length > 2 ? 64 : 84);
  return { channels, runs, height: top };
}
