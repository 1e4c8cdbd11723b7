// Series with a planted truth, and assertions that allow for chance.

import assert from "node:assert/strict";
import { test } from "node:test";
import { indices, matches, noise, times } from "./support.mjs";

export const [MINUTE, HOUR, DAY, WEEK] = [60_000, 3_600_000, 86_400_000, 604_800_000];
const MONDAY = Date.UTC(2024, 0, 1);

export const seeds = (count) => times(count, (seed) => seed + 1);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const wave = (t, period) => Math.sin((2 * Math.PI * t) / period);
export const clock = (length, interval) => times(length, (t) => MONDAY + t * interval);

/** 1 from `start` up to `end`, and 0 elsewhere. */
export const during = (t, start, end = Infinity) => Number(t >= start && t < end);

/** Makes a series from a seed. `point` takes an index and standard normal noise. */
export const series = (length, point) => (seed) => noise(length, seed).map((x, t) => point(t, x));

/** Standard normal noise in which each value keeps `memory` of the one before. At 1 it is a random walk. */
export function wander(length, seed, memory = 1) {
  let level = 0;
  return noise(length, seed).map((x) => {
    level = memory * level + x;
    return level;
  });
}

/** Noise is sometimes a real change by chance, so `check` may throw on one seed in ten. */
export function usually(check, count = 20, allowed = count / 10) {
  const failures = seeds(count).flatMap((seed) => {
    try {
      check(seed);
      return [];
    } catch (error) {
      if (!(error instanceof assert.AssertionError)) throw error;
      return [`seed ${seed}: ${error.message}`];
    }
  });
  assert.ok(failures.length <= allowed, `${failures.length} of ${count} fail; ${failures.slice(0, 3).join("; ")}`);
}

/** A test that is expected to fail, and is listed in the docs. Once it passes, it fails until it is made a test. */
export function knownFailure(name, check) {
  test(`known failure: ${name}`, () => assert.throws(check, assert.AssertionError, "it passes now"));
}

export function assertNear(found, truth, tolerance) {
  assert.ok(Math.abs(found - truth) <= tolerance, `expected ${truth} ± ${tolerance}, found ${found}`);
}

/** From `after` on, `result` has one change within `margin` of each of `planted`, and no other. */
export function assertChanges(result, planted, margin = 0, after = 0) {
  const found = indices(result).filter((index) => index >= after);
  assert.ok(matches(found, planted, margin), `expected [${planted}], found [${found}]`);
}

/** The change nearest to `index`, if there is one within `margin`. */
export function nearest({ changes }, index, margin) {
  const distance = (change) => Math.abs(change.index - index);
  return changes.filter((change) => distance(change) <= margin).sort((a, b) => distance(a) - distance(b))[0];
}

/** As `nearest`, but there must be one. */
export function changeAt(result, index, margin = 0) {
  const change = nearest(result, index, margin);
  assert.ok(change, `expected a change at ${index}, found [${indices(result)}]`);
  return change;
}
