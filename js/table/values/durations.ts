/** The spellings of each unit of time, and the seconds in it. */
// biome-ignore format: a table
const SECONDS: [RegExp, number][] = [
  [/^n(ano)?sec(ond)?s?$/i, 1e-9], [/^([uµμ]|micro)sec(ond)?s?$/i, 1e-6], [/^ms$|^m(illi)?sec(ond)?s?$/, 1e-3],
  [/^s$|^[Ss]ec(ond)?s?$/, 1], [/^m$|^[Mm]in(ute)?s?$/, 60], [/^h$|^[Hh](ou)?rs?$/, 3600], [/^d$|^[Dd]ays?$/, 86_400],
  [/^w$|^[Ww](ee)?ks?$/, 604_800], [/^y$|^[Yy](ea)?rs?$/, 31_536_000],
];

const CLOCK = /^(-?)(?:(?:(\d+) days?,? )?(\d+):(?=\d\d:))?(\d+):([0-5]\d)(?:[.,](\d+))?$/;
const ISO = /^P(?:(\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;
const PART = /(\d+(?:\.\d+)?) ?([a-z]+),? ?/gy;

/** The unit of the likes of 5:32, which counts seconds or minutes: the text does not say which. */
export const SIXTIETHS = "m:ss";

/** The unit of any other duration in several parts, which counts seconds. */
export const IN_PARTS = "h:mm:ss";

export function secondsIn(unit: string): number | undefined {
  return unit === IN_PARTS ? 1 : SECONDS.find(([spelling]) => spelling.test(unit))?.[1];
}

/** A length of time in several parts: 5:32, 1:05:32.5, 2 days 01:05:32, 1h 5m, 1m2.5s or PT5M32S. */
export function parseDuration(text: string): { value: number; unit: string } | undefined {
  const clock = CLOCK.exec(text);
  if (clock) {
    const [, minus, days, hours, minutes, seconds, fraction] = clock;
    const whole = inSeconds([days, hours, minutes, seconds]);
    const value = Number(`${minus}${whole}.${fraction ?? 0}`);
    return { value, unit: hours === undefined && fraction === undefined ? SIXTIETHS : IN_PARTS };
  }
  const iso = ISO.exec(text);
  if (iso) return { value: inSeconds(iso.slice(1)), unit: IN_PARTS };

  const parts = [...text.matchAll(PART)];
  if (parts.length < 2 || parts.map(([part]) => part).join("") !== text) return undefined;
  const sizes = parts.map(([, , unit = ""]) => secondsIn(unit) ?? Number.NaN);
  if (!sizes.every((size, at) => size < (sizes[at - 1] ?? Number.POSITIVE_INFINITY))) return undefined;
  return {
    value: parts.reduce((sum, [, count], at) => sum + Number(count) * (sizes[at] as number), 0),
    unit: IN_PARTS,
  };
}

function inSeconds([days = "0", hours = "0", minutes = "0", seconds = "0"]: (string | undefined)[]): number {
  return ((+days * 24 + +hours) * 60 + +minutes) * 60 + +seconds;
}
