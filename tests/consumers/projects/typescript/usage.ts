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

export function withTimes(detector: Detector, values: number[], time: Date[]): number | undefined {
  values.forEach(detector.push, detector);
  values.map(detector.push.bind(detector));
  detector.push(1, { time: new Date() });
  detector.pushMany(values, { time });
  return detect(values, { time, period: ["day", 168], maxChanges: 3 }).changes[0]?.time;
}

// These would pass if the types had decayed to `any`.
export function misuse(detector: Detector): void {
  // @ts-expect-error: no such method
  detect([], { method: "magic" });
  // @ts-expect-error: the change may be null
  detector.push(1).change.index;
  // @ts-expect-error: a time goes in an object
  detector.push(1, Date.now());
  // @ts-expect-error: only detect sees the whole series
  new Detector({ maxChanges: 3 });
  // @ts-expect-error: a number is not a file
  readTable(1);
}
