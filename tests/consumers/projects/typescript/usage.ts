import { type Change, Detector, detect, type Options } from "shiftpoint";
import { readTable, type Table } from "shiftpoint/table";

export function firstChange(values: number[], options: Options = { method: "adaptive" }): Change | null {
  const detector = new Detector(options);
  return values.map((value) => detector.push(value).change).find((change) => change !== null) ?? null;
}

export async function changesIn(csv: string): Promise<number[]> {
  const table: Table = await readTable(csv);
  return table.columns.flatMap(({ values }) => detect(values).changes.map(({ index }) => index));
}

// These would pass if the types had decayed to `any`.
export function misuse(detector: Detector): void {
  // @ts-expect-error: no such method
  detect([], { method: "magic" });
  // @ts-expect-error: the change may be null
  detector.push(1).change.index;
  // @ts-expect-error: a number is not a file
  readTable(1);
}
