// A least change as people type it, such as "5%", "12" or "500 ms".
import type { Settings } from "./settings.ts";

export type Least = Pick<Settings, "minShift" | "minRelativeShift">;

/** Units that convert into one another, by their size. */
const FAMILIES: Record<string, number>[] = [
  { ns: 1e-9, us: 1e-6, µs: 1e-6, μs: 1e-6, ms: 1e-3, s: 1, sec: 1, seconds: 1, min: 60, minutes: 60, h: 3600 },
  { B: 1, bytes: 1, kB: 1e3, KB: 1e3, MB: 1e6, GB: 1e9, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 },
];
const AMOUNT = /^(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d*\.?\d+(?:e[-+]?\d+)?)\s*([^\d\s.,].*)?$/i;

/** `units` are those of the data. Returns advice if the text cannot be used. */
export function readLeast(text: string, units: string[]): Least | string {
  const none = { minShift: undefined, minRelativeShift: undefined };
  if (text.trim() === "") return none;
  const [, digits, unit] = AMOUNT.exec(text.trim()) ?? [];
  const amount = Number(digits?.replaceAll(",", ""));
  if (!Number.isFinite(amount)) return "Give a percentage, such as 5%, or an amount, such as 12 or 500 ms.";
  if (unit === "%") return { ...none, minRelativeShift: amount / 100 };
  const [own = unit] = units;
  if (unit && units.length > 1) return `These series are in ${units.join(", ")}. Give a percentage, such as 5%.`;
  if (!unit || !own || unit === own) return { ...none, minShift: amount };
  const sizes = FAMILIES.find((family) => Object.hasOwn(family, unit) && Object.hasOwn(family, own));
  if (!sizes) return `The data is in ${own}, not ${unit}.`;
  return { ...none, minShift: Number(((amount * (sizes[unit] as number)) / (sizes[own] as number)).toPrecision(12)) };
}

export function writeLeast({ minShift, minRelativeShift: share }: Least, units: string[]): string {
  if (share !== undefined) return `${Number((100 * share).toPrecision(12))}%`;
  // "5 %" would be read as a share.
  const unit = units.length === 1 && units[0] !== "%" ? ` ${units[0]}` : "";
  return minShift === undefined ? "" : `${minShift}${unit}`;
}
