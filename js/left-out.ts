/**
 * The key of an option of `detect` that only a report gives: the indices, in order, of changes to leave out.
 * It is a shared symbol because the two entries are bundled apart.
 */
export const LEFT_OUT = Symbol.for("shiftpoint.leftOut");

export interface LeavingOut {
  [LEFT_OUT]?: number[];
}
