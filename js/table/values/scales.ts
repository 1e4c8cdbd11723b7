import { secondsIn } from "./durations.js";

// biome-ignore-start format: tables
/** Written before a unit, as in kb/s and GiB. */
const PREFIXES = new Map(
  Object.entries({
    a: 1e-18,
    f: 1e-15,
    p: 1e-12,
    n: 1e-9,
    u: 1e-6,
    µ: 1e-6,
    μ: 1e-6,
    m: 1e-3,
    c: 1e-2,
    d: 1e-1,
    da: 1e1,
    h: 1e2,
    k: 1e3,
    K: 1e3,
    M: 1e6,
    G: 1e9,
    T: 1e12,
    P: 1e15,
    E: 1e18,
    Z: 1e21,
    Y: 1e24,
    ki: 2 ** 10,
    Ki: 2 ** 10,
    Mi: 2 ** 20,
    Gi: 2 ** 30,
    Ti: 2 ** 40,
    Pi: 2 ** 50,
    Ei: 2 ** 60,
  }),
);

/** Written alone, or apart from the unit, as in 1.5K and 2 Mil req/s. */
export const MULTIPLIERS = new Map(
  Object.entries({
    n: 1e-9,
    u: 1e-6,
    µ: 1e-6,
    μ: 1e-6,
    k: 1e3,
    K: 1e3,
    thousand: 1e3,
    M: 1e6,
    Mil: 1e6,
    Mio: 1e6,
    mn: 1e6,
    million: 1e6,
    B: 1e9,
    G: 1e9,
    Bil: 1e9,
    Mrd: 1e9,
    bn: 1e9,
    billion: 1e9,
    T: 1e12,
    Tri: 1e12,
    tn: 1e12,
    trillion: 1e12,
    P: 1e15,
    Quadr: 1e15,
    Ki: 2 ** 10,
    Mi: 2 ** 20,
    Gi: 2 ** 30,
    Ti: 2 ** 40,
    Pi: 2 ** 50,
  }),
);
// biome-ignore-end format: as above

/** Units and words that only look as if they had a prefix. */
const UNPREFIXED = /^(mph|kph|mi|min|ft|pt|[ap]m|nd|gal)$/i;

/** Every way to take a written unit as a multiple of another: `kb/s` is 1 `kb/s` or 1,000 `b/s`. */
export function multiplesOf(written: string): Map<string, number> {
  const [, currency = "", unit = ""] = /^(.*\p{Sc})?(.*)$/u.exec(written) as string[];
  const multiples = new Map([[unit, 1]]);
  const [word = "", counted = ""] = unit.split(" ");
  const multiplier = MULTIPLIERS.get(word);
  if (multiplier) multiples.set(counted, multiplier);

  const [, top = "", per = ""] = /^([^/]*)(.*)$/.exec(unit) as string[];
  const seconds = secondsIn(top);
  if (seconds) multiples.set(`s${per}`, seconds);
  if (/^bytes?$/i.test(top)) multiples.set(`B${per}`, 1);
  // Nobody counts millibits, so the prefixes of data are large however they are written.
  const spelt = top.replace(/^[mgt](?=i?(b|B|bits?|bps)$)/, (prefix) => prefix.toUpperCase());
  const lengths = /^.i($|b)/i.test(top) ? [2] : [1, 2];
  for (const length of UNPREFIXED.test(top) ? [] : lengths) {
    const [factor, base] = [PREFIXES.get(spelt.slice(0, length)), spelt.slice(length).replace(/^bytes?$/i, "B")];
    const power = Number(/m([23])$/.exec(base)?.[1] ?? 1);
    if (factor && /^\p{L}/u.test(base) && !multiples.has(base + per)) multiples.set(base + per, factor ** power);
  }
  return new Map(Array.from(multiples, ([base, factor]) => [currency + base, factor]));
}

/** Whether a unit starts with a word such as K or million, which is no part of the unit itself. */
export function hasMultiplier(written: string): boolean {
  return MULTIPLIERS.has(written.replace(/^.*\p{Sc}| .*/gu, ""));
}
