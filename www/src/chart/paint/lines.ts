// Two ways to join a trace's points.
import type { Trace } from "../../model/frame.ts";
import type { Brush } from "./brush.ts";

/** The height at which a value is drawn. */
export type Place = (value: number) => number;

/** A bar from the lowest to the highest point in each column of pixels. */
export function paintSpans(brush: Brush, { x, values }: Trace, place: Place, colour: string): void {
  brush.context.fillStyle = colour;
  for (let at = 0; at < x.length; ) {
    const column = Math.floor(x[at] as number);
    let [top, bottom] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (; Math.floor(x[at] as number) === column; at++) {
      const y = place(values[at] as number);
      if (y < top) top = y;
      if (y > bottom) bottom = y;
    }
    if (bottom > top) brush.fillSnapped(column, top, 1, bottom - top);
  }
}

/** Joins the points, and breaks at each gap. */
export function paintPath(brush: Brush, { x, values }: Trace, place: Place, colour: string, width: number): void {
  brush.line(colour, width, (path) => {
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number;
      const isJoined = at > 0 && !Number.isNaN(values[at - 1]);
      if (!Number.isNaN(value)) path[isJoined ? "lineTo" : "moveTo"](x[at] as number, place(value));
    }
  });
}
