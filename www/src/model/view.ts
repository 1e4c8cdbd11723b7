// The part of the time axis on show. Positions are milliseconds where the rows have times, and else indices.

export interface Range {
  from: number;
  to: number;
}

export interface View {
  span: number;
  /** `null` keeps up with the newest row. */
  to: number | null;
}

export const WHOLE: View = { span: Number.POSITIVE_INFINITY, to: null };

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function spanOf({ from, to }: Range): number {
  return to - from;
}

/** Where a position lies in a range, from 0 to 1. */
export function shareOf(range: Range, position: number): number {
  // Halving first keeps the span of the largest numbers finite.
  return (position / 2 - range.from / 2) / (range.to / 2 - range.from / 2);
}

export function positionAt(range: Range, share: number): number {
  return range.from + share * spanOf(range);
}

/** What a view shows of the data. */
export function rangeOf(view: View, extent: Range): Range {
  const span = Math.min(view.span, spanOf(extent));
  const to = clamp(view.to ?? extent.to, extent.from + span, extent.to);
  return { from: to - span, to };
}

/** The view nearest to a range that stays within the data and is no narrower than `narrowest`. */
export function viewOf(range: Range, extent: Range, narrowest: number): View {
  const span = Math.max(spanOf(range), narrowest);
  if (span >= spanOf(extent)) return WHOLE;
  const to = Math.max(positionAt(range, 0.5), extent.from + span / 2) + span / 2;
  return { span, to: to < extent.to ? to : null };
}
