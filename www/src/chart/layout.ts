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

export const MARGIN = { left: 66, right: 14, axis: 40 };
/** The height above the lanes in which changes are flagged, and that of the title above each band. */
export const RAIL = 18;
export const TITLE = 28;
export const RIBBON = 14;

/** With less room than this for each change, their lines would hide the data. */
const PIXELS_PER_CHANGE = 10;

export function isCrowded({ marks }: Frame, width: number): boolean {
  return marks.length * PIXELS_PER_CHANGE > Math.max(width, 500);
}

export function layOut({ lanes, strips }: Frame, width: number): Layout {
  const room = clamp(Math.round(width / 4), 210, 340);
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

/** The channel drawn at a height, or the nearest. */
export function channelAt(y: number, frame: Frame, { channels }: Layout): number {
  const [band] = channels;
  if (!frame.strips || !band)
    return Math.max(
      0,
      channels.findLastIndex(({ top }) => top - TITLE <= y),
    );
  const { length } = frame.strips.names;
  return clamp(Math.floor(((y - band.top - RIBBON) / (band.height - RIBBON)) * length), 0, length - 1);
}
