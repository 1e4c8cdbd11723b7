// Simulated streams with planted changes, and streams with none. The noise has a standard deviation σ of 1.

import { times } from "./random.mjs";

/** @import { ChannelChange, Observation, Options } from "shiftpoint" */
/** @import { Stream } from "./finders.mjs" */
/** @import { Random } from "./random.mjs" */
/**
 * @typedef {object} Scenario
 * @property {(random: Random) => Stream} make
 * @property {number} [streams] How many are drawn.
 * @property {number} [margin] How many points a found change may be from the planted one.
 * @property {ChannelChange["kind"]} [kind] What was planted, where one kind describes it.
 */
/** @typedef {{ at: number, odd: number, level: number }} Place */

export const MARGIN = 15;
const HOUR = 3_600_000;

/**
 * Segments of random length. At each change `odd` flips between 0 and 1, and `level` moves by 1, up or down.
 * @param {Random} random
 * @param {(place: Place) => Observation} point
 * @returns {Stream}
 */
export function piecewise(random, point, { count = 12, shortest = 150, longest = 400 } = {}) {
  /** @type {Stream} */
  const { values, truth } = { values: [], truth: [] };
  for (let segment = 0, level = 0; segment < count; segment++, level += random.sign()) {
    const [start, length] = [values.length, random.between(shortest, longest)];
    if (segment > 0) truth.push(start);
    values.push(...times(length, (nth) => point({ at: start + nth, odd: segment % 2, level })));
  }
  return { values, truth };
}

/**
 * @param {(random: Random, place: Place) => Observation} point
 * @param {Parameters<typeof piecewise>[2]} [layout]
 * @returns {Scenario["make"]}
 */
export const segmented = (point, layout) => (random) => piecewise(random, (place) => point(random, place), layout);

/**
 * @param {number} length
 * @param {(random: Random, at: number) => Observation} point
 * @param {number[]} [truth]
 * @returns {Scenario["make"]}
 */
export function series(length, point, truth = []) {
  return (random) => ({ values: times(length, (at) => point(random, at)), truth });
}

/**
 * @param {number} at
 * @param {number} period
 */
export const wave = (at, period) => Math.sin((2 * Math.PI * at) / period);

/**
 * Gaussian noise, or two narrow modes with the same mean and variance.
 * @param {Random} random
 * @param {number} odd
 */
export const shaped = (random, odd) => (odd ? random.normal() : 0.97 * random.sign() + 0.25 * random.normal());

/**
 * Two channels with a correlation of 0.9 or -0.9.
 * @param {Random} random
 * @param {number} odd
 */
export function correlated(random, odd) {
  const first = random.normal();
  return [first, (odd ? -0.9 : 0.9) * first + 0.436 * random.normal()];
}

/** @type {Options} */
const MIXED = { channels: ["real", "count", "binary", "category"] };

/**
 * @param {Random} random
 * @param {number} odd
 */
function mixedRow(random, odd) {
  const place = ["home", "work", "away"][random.pick(odd ? [0.1, 0.3, 0.6] : [0.6, 0.3, 0.1])];
  const row = [random.normal() + 1.5 * odd, random.poisson(odd ? 5 : 3), random.uniform() < (odd ? 0.7 : 0.3), place];
  return row.map((cell) => (random.uniform() < 0.2 ? null : cell));
}

/**
 * Rows of 50 channels around centres that are drawn with one set of shares, then with its reverse.
 * @param {number[]} shares
 * @param {Parameters<typeof piecewise>[2]} layout
 * @returns {Scenario["make"]}
 */
function clusters(shares, layout) {
  return (random) => {
    const centres = shares.map(() => random.normals(50));
    const centre = (/** @type {number} */ odd) => centres[random.pick(odd ? shares.toReversed() : shares)];
    return piecewise(random, ({ odd }) => centre(odd).map((mean) => mean + random.normal()), layout);
  };
}

/**
 * @param {number} width
 * @returns {Scenario["make"]}
 */
const oneOf = (width) => segmented((r, { odd }) => [3 * odd + r.normal(), ...r.normals(width - 1)]);

/** @param {Random} random */
const spike = (random) => (random.uniform() < 0.02 ? random.sign() * random.between(8, 30) : 0);

/** @param {number} size */
export const steps = (size) => segmented((r, { level }) => size * level + r.normal());

/**
 * Hourly points with a daily swing of 20σ, which is a little over half that at weekends.
 * @param {number} at
 */
export const week = (at) => 10 * wave(at, 24) * (at % 168 < 120 ? 1 : 0.6);

/** Segments long enough to show a week several times. */
const WEEKS = { count: 6, shortest: 700, longest: 1100 };

/**
 * A level that wanders under the noise.
 * @param {Random} random
 * @param {number} step The standard deviation of each move of the level.
 */
export function wandering(random, step) {
  let level = 0;
  return () => {
    level += step * random.normal();
    return level + random.normal();
  };
}

/**
 * @param {number} size
 * @param {number} step
 * @returns {Scenario["make"]}
 */
const jumps = (size, step) => (random) => {
  const noise = wandering(random, step);
  return piecewise(random, ({ level }) => size * level + noise());
};

/** @type {Record<string, Scenario>} */
export const CHANGING = {
  "Level, 3σ": { kind: "level", make: steps(3) },
  "Level, 1σ": { kind: "level", make: steps(1) },
  "Level, 3σ, with 2% spikes": { kind: "level", make: segmented((r, { level }) => 3 * level + r.normal() + spike(r)) },
  "Level, 4σ, in AR(0.7) noise": {
    kind: "level",
    make(random) {
      const noise = random.autoregressive(0.7);
      return piecewise(random, ({ level }) => 4 * level + noise());
    },
  },
  "Level, 4σ, segments of 8 to 40 points": {
    kind: "level",
    streams: 100,
    margin: 4,
    make: segmented((r, { level }) => 4 * level + r.normal(), { count: 3, shortest: 8, longest: 40 }),
  },
  "Level, 3σ, on a trend": { kind: "level", make: segmented((r, { at, level }) => 0.05 * at + 3 * level + r.normal()) },
  "Level, 3σ, on a cycle of 24": {
    kind: "level",
    make: segmented((r, { at, level }) => 10 * wave(at, 24) + 3 * level + r.normal()),
  },
  "Level, 3σ, on a cycle of 37.3": {
    kind: "level",
    make: segmented((r, { at, level }) => 10 * wave(at, 37.3) + 3 * level + r.normal()),
  },
  "Level, 3σ, on days inside weeks": {
    kind: "level",
    make: segmented((r, { at, level }) => week(at) + 3 * level + r.normal(), WEEKS),
  },
  "Level, 15%, with a swing that grows with it": {
    kind: "level",
    make: segmented((r, { at, level }) => 1.15 ** level * (30 + 10 * wave(at, 24) + r.normal())),
  },
  "Level, 6σ, wandering by 0.3σ a point": { kind: "level", make: jumps(6, 0.3) },
  "Level, 12σ, wandering by 1σ a point": { kind: "level", make: jumps(12, 1) },
  "Level, 5σ, every 50 points": {
    make: segmented((r, { odd }) => 5 * odd + r.normal(), { count: 30, shortest: 50, longest: 50 }),
  },
  "Level, 4σ, across gaps of 2,000 rows": {
    streams: 8,
    make(random) {
      const point = (/** @type {Place} */ { at, level }) => (at % 2200 < 200 ? 4 * level + random.normal() : null);
      return piecewise(random, point, { count: 5, shortest: 2200, longest: 2200 });
    },
  },
  "Level, 4σ, on a daily cycle at uneven times": {
    make(random) {
      const time = [0];
      const stream = piecewise(random, ({ at, level }) => {
        time.push(time[at] + Math.round(2 * HOUR * random.uniform()));
        return 10 * wave(time[at], 24 * HOUR) + 4 * level + random.normal();
      });
      return { ...stream, options: { time: time.slice(0, -1) } };
    },
  },
  "A cycle's swing, times 2": {
    make: segmented((r, { at, odd }) => (odd ? 10 : 5) * wave(at, 24) + r.normal()),
  },
  "Counts read as reals, rate 2 or 6": { kind: "level", make: segmented((r, { odd }) => r.poisson(odd ? 6 : 2)) },
  "Spread, times 3": { kind: "spread", make: segmented((r, { odd }) => r.normal() * (odd ? 3 : 1)) },
  "Slope, by 0.05σ a point": {
    kind: "trend",
    margin: 25,
    make(random) {
      let height = 0;
      return piecewise(random, ({ level }) => {
        height += 0.05 * level;
        return height + random.normal();
      });
    },
  },
  "Weights of three modes": {
    make: segmented((r, { odd }) => 6 * r.pick(odd ? [0.1, 0.8, 0.1] : [0.45, 0.1, 0.45]) + r.normal()),
  },
  "Shape, with the same mean and spread": { kind: "distribution", make: segmented((r, { odd }) => shaped(r, odd)) },
  "Correlation of 2 channels": { kind: "distribution", make: segmented((r, { odd }) => correlated(r, odd)) },
  "1 of 10 channels, 3σ": { kind: "level", streams: 8, make: oneOf(10) },
  "1 of 50 channels, 3σ": { kind: "level", streams: 3, make: oneOf(50) },
  "All of 50 channels, 0.5σ": {
    kind: "level",
    streams: 3,
    make: segmented((r, { odd }) => r.normals(50).map((noise) => noise + 0.5 * odd)),
  },
  "50 channels, new clusters": {
    streams: 8,
    make: clusters([1 / 3, 1 / 3, 1 / 3, 0, 0, 0], { shortest: 30, longest: 80 }),
  },
  "50 channels, weights of clusters": {
    streams: 8,
    make: clusters([0.45, 0.45, 0.05, 0.05], { shortest: 50, longest: 120 }),
  },
  "Four types of channel, 20% gaps": {
    make: (random) => ({ ...piecewise(random, ({ odd }) => mixedRow(random, odd)), options: MIXED }),
  },
};

/** @type {Record<string, Scenario>} */
export const QUIET = {
  Gaussian: { make: series(10_000, (r) => r.normal()) },
  "Gaussian, series of 100 points": { streams: 1000, make: series(100, (r) => r.normal()) },
  "Heavy tails (t, 3 degrees)": { make: series(10_000, (r) => (r.normal() * 3 ** 0.5) / Math.hypot(...r.normals(3))) },
  "Log-normal": { make: series(10_000, (r) => Math.exp(r.normal())) },
  "Counts read as reals": { make: series(10_000, (r) => r.poisson(2)) },
  "Rounded to 4σ": { make: series(10_000, (r) => Math.round(r.normal() / 4)) },
  "Each value held for 10 points": { make: held(10_000, 10) },
  "Two modes": { make: series(10_000, (r) => r.normal() + 8 * r.pick([0.7, 0.3])) },
  "AR(0.8)": { make: (random) => ({ values: times(10_000, random.autoregressive(0.8)), truth: [] }) },
  "Steady trend": { make: series(10_000, (r, at) => 0.01 * at + r.normal()) },
  "Parabolic growth, 200 points": { streams: 100, make: series(200, (r, at) => 0.002 * at ** 2 + r.normal()) },
  "Exponential growth, 200 points": {
    streams: 100,
    make: series(200, (r, at) => 1.015 ** at * (1 + 0.02 * r.normal())),
  },
  "Seasonal growth, 240 months": {
    streams: 100,
    make: series(240, (r, at) => 0.2 * at + 3 * wave(at, 12) + r.normal()),
  },
  "Cycle of 24": { make: series(10_000, (r, at) => 10 * wave(at, 24) + r.normal()) },
  "Cycle of 288": { make: series(10_000, (r, at) => 10 * wave(at, 288) + r.normal()) },
  "Days inside weeks": { make: series(10_000, (r, at) => week(at) + r.normal()) },
  "Random walk": { make: walk(10_000) },
  "Wandering by 0.3σ a point": { make: (random) => ({ values: times(10_000, wandering(random, 0.3)), truth: [] }) },
  "10 channels": { make: series(5000, (r) => r.normals(10)) },
  "50 channels": { make: series(2000, (r) => r.normals(50)) },
  "Four types of channel, 20% gaps": {
    make: (random) => ({ ...series(5000, (r) => mixedRow(r, 0))(random), options: MIXED }),
  },
};

/**
 * @param {number} length
 * @returns {Scenario["make"]}
 */
function walk(length) {
  return (random) => {
    const values = [0];
    while (values.length < length) values.push(values[values.length - 1] + random.normal());
    return { values, truth: [] };
  };
}

/**
 * @param {number} length
 * @param {number} repeats
 * @returns {Scenario["make"]}
 */
export function held(length, repeats) {
  return (random) => {
    const readings = random.normals(length / repeats);
    return { values: times(length, (at) => readings[Math.floor(at / repeats)]), truth: [] };
  };
}
