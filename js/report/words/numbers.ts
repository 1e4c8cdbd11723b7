// Numbers as people read them.

const formats = new Map<string, Intl.NumberFormat>();

const exponentOf = (value: number) => Math.floor(Math.log10(Math.abs(value)) + 1e-9);

/** A number with its digits down to about `resolution`. Default: two digits. */
export function formatNumber(value: number, resolution = value / 10): string {
  const last = exponentOf(resolution);
  if (value === 0 || Math.abs(value) < 10 ** last / 2) return "0";
  const first = exponentOf(value);
  const digits = Math.min(Math.max(first - last + 1, 1), 15) || 1;
  // Compact notation writes billions as "B", which reads as bytes.
  const notation = first >= 15 || first < -6 ? "scientific" : first >= 6 && digits <= 4 ? "compact" : "standard";
  const key = notation + digits;
  if (!formats.has(key)) {
    formats.set(
      key,
      new Intl.NumberFormat("en", { notation, compactDisplay: "long", maximumSignificantDigits: digits }),
    );
  }
  return (formats.get(key) as Intl.NumberFormat).format(value).replaceAll("-", "−");
}

export const formatWhole = (value: number) => formatNumber(value, 1);

/** Whole percentages, and two digits of one below 1%. */
export const formatShare = (share: number) => `${formatNumber(100 * share, share < 0.01 ? 10 * share : 1)}%`;

export const counted = (count: number, noun: string) => `${formatWhole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** "a, b and c". */
export function joined(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join();
}

const MOST_NAMES = 3;

/** "a, b, c and 7 others". */
export function listOf(names: string[]): string {
  const more = names.length - MOST_NAMES;
  return joined(more > 1 ? [...names.slice(0, MOST_NAMES), counted(more, "other")] : names);
}

const isCurrency = (unit: string) => /^\p{Sc}$/u.test(unit);

/** "186 ms", "40%" or "−$5". */
export function withUnit(number: string, unit = ""): string {
  if (isCurrency(unit)) return number.replace(/^−?/, (sign) => sign + unit);
  return unit === "" || unit === "%" ? number + unit : `${number} ${unit}`;
}

/** Two numbers with a word between, with two digits of their difference, and each to within 2%. */
export function formatPair(first: number, word: string, second: number, unit = ""): string {
  const gap = Math.abs(second - first) || Math.abs(first);
  const [one, other] = [first, second].map((value) => formatNumber(value, Math.min(gap / 10, Math.abs(value) / 30)));
  return `${isCurrency(unit) || unit === "%" ? withUnit(one, unit) : one} ${word} ${withUnit(other, unit)}`;
}

export const fromTo = (from: number, to: number, unit?: string) => `from ${formatPair(from, "to", to, unit)}`;

export const roseOrFell = (from: number, to: number) => (to > from ? "rose" : "fell");

export function went(from: number, to: number, unit?: string): string {
  return `${roseOrFell(from, to)} ${fromTo(from, to, unit)}`;
}

export function shareWent(from: number, to: number): string {
  const [before, after] = [formatShare(from), formatShare(to)];
  return before === after ? `stayed near ${after}` : `${roseOrFell(from, to)} from ${before} to ${after}`;
}

/** A percentage of a percentage confuses, and one of a temperature depends on the scale. */
const HAS_NO_RATIO = /^(%|°[CF]?|dB\w*)$/;
/** Past this, a level began near 0 and the percentage says little. */
const LARGEST_RATIO = 10;

/** The size of a move as a percentage, unless that would mislead. */
export function percentageOf(from: number, to: number, unit = ""): number | undefined {
  const share = Math.abs(to - from) / from;
  return from > 0 && to > from / 200 && share < LARGEST_RATIO && !HAS_NO_RATIO.test(unit) ? 100 * share : undefined;
}

/** "25%, from 149 to 186 ms". */
export function move(from: number, to: number, unit = ""): string {
  const percentage = percentageOf(from, to, unit);
  return `${percentage === undefined ? "" : `${formatNumber(percentage)}%, `}${fromTo(from, to, unit)}`;
}
