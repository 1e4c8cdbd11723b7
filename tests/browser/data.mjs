// Small files with planted changes, so clear that any sound detector finds them exactly.
import { simulate } from "shiftpoint";

/** Unit noise, cut off so that no value looks like the start of something. */
export function noise(length, seed = 1) {
  return Array.from(simulate({ scenario: "quiet", length, seed }).values, (value) => Math.max(-2, Math.min(2, value)));
}

/** Segments of equal length at these levels, with noise whose sd is a tenth. */
export function steps(levels, length = 100) {
  const values = noise(levels.length * length);
  return values.map((value, row) => Number((levels[Math.floor(row / length)] + value / 10).toFixed(3)));
}

export function day(row) {
  return new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
}

/** 200 days of a pace that falls from 15.2 to 9.1 on 10 April 2024. */
export const PACE = ["date,pace", ...steps([15.2, 9.1]).map((pace, row) => `${day(row)},${pace}`)].join("\n");

/** 400 bare numbers that change at 100, 200 and 300. */
export const STAIRS = steps([0, 10, 3, 20]).join("\n");

/** Every date could be day first or month first, and neither reading is more regular. */
export const AMBIGUOUS = "date,sales\n01/01/2024,1\n03/02/2024,2\n04/07/2024,3\n09/08/2024,4\n10/11/2024,5\n";
