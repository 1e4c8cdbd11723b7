import { CLASS_COLOURS, NO_CLASS } from "../../model/frame.ts";

/** Twice the most classes that a detector can keep, so that a class which may return keeps its colour. */
const CLASSES_REMEMBERED = 2000;
const ROWS_BETWEEN_FADES = 2000;
/** A new class counts as this many rows at once, so that the next one does not take the same colour. */
const HEAD_START = 200;

/** Gives each class a colour for good. Classes can outnumber colours, so a new one takes the least used of late. */
export class Palette {
  /** How many classes there have been. */
  seen = 0;
  private readonly classes = new Map<number, { colour: number; lastRow: number }>();
  private usage = new Float64Array(CLASS_COLOURS);
  private rows = 0;

  /** The colour of the next row, given its class. */
  use(id: number): number {
    if (id < 0) return NO_CLASS;
    const known = this.classes.get(id) ?? this.add(id);
    known.lastRow = ++this.rows;
    this.count(known.colour, 1);
    if (this.rows % ROWS_BETWEEN_FADES === 0) this.usage = this.usage.map((rows) => rows / 2);
    return known.colour;
  }

  private add(id: number): { colour: number; lastRow: number } {
    if (this.classes.size >= CLASSES_REMEMBERED) this.forgetOlderHalf();
    const added = { colour: this.usage.indexOf(Math.min(...this.usage)), lastRow: this.rows };
    this.classes.set(id, added);
    this.count(added.colour, HEAD_START);
    this.seen++;
    return added;
  }

  private count(colour: number, rows: number): void {
    this.usage[colour] = (this.usage[colour] as number) + rows;
  }

  private forgetOlderHalf(): void {
    const oldestFirst = [...this.classes].sort(([, a], [, b]) => a.lastRow - b.lastRow);
    for (const [id] of oldestFirst.slice(0, CLASSES_REMEMBERED / 2)) this.classes.delete(id);
  }
}
