// Where the parts of a plot go, in CSS pixels from its top.
import type { Frame } from "../model/frame.ts";
import { clamp } from "../model/view.ts";

export interface Band {
  top: number;
  height: number;
}

export interface Layout {
  /** The height above the lanes in which changes are labelled and flagged. */
  rail: number;
  /** One for each lane, or one for all the strips. */
  channels: Band[];
  mix: Band | null;
  runs: Band | null;
  height: number;
}

export const MARGIN = { left: 66, right: 22, axis: 40 };
/** A simulated stream's rail has room for its true changes too. */
const RAIL = { file: 48, stream: 54 };
/** The height of the title above each band. */
const TITLE = 28;
export const RIBBON = 14;

/** With less room than this for each change, their lines would hide the data. */
const PIXELS_PER_CHANGE = 10;

export function isCrowded({ marks }: Frame, width: number): boolean {
  return marks.length * PIXELS_PER_CHANGE > Math.max(width, 500);
}

export function layOut({ lanes, strips, mix, runs, truth, isBrief }: Frame, width: number): Layout {
  const room = isBrief ? 170 : clamp(Math.round(width / 3.6), 200, 340) - (mix?.height ?? 0);
  const heights = strips
    ? [RIBBON + clamp(strips.names.length * 18, 60, 300)]
    : lanes.map(() => Math.max(lanes.length > 6 ? 44 : 60, Math.round(room / lanes.length)));
  const rail = truth ? RAIL.stream : RAIL.file;
  let top = rail - 8;
  const next = (height: number): Band => {
    top += TITLE + height;
    return { top: top - height, height };
  };
  const channels = heights.map(next);
  const mixBand = mix && next(mix.height);
  const runsBand = runs && next(lanes.length > 2 ? 56 : 68);
  return { rail, channels, mix: mixBand, runs: runsBand, height: top };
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
