// The scores behind docs/accuracy.md, against cases worked out from their definitions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { covering, labellersF1, match, median, pooledF1 } from "../../bench/accuracy/metrics.mjs";

const assertClose = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-12, `${actual} ≠ ${expected}`);

test("a found change matches one true change, within the margin", () => {
  assert.deepEqual([...match([10, 12, 50], [11, 56], 5)], [[11, 10]]);
  assert.deepEqual([...match([50], [45, 52], 5)], [[52, 50]]);
});

test("F1 pools hits, misses and false alarms", () => {
  const results = [
    { truth: [10, 20], found: [10] },
    { truth: [], found: [5, 6] },
  ];
  assertClose(pooledF1(results, 0), 2 / 5);
});

test("F1 for several labellers averages their recall, and counts index 0", () => {
  const [precision, recall] = [2 / 3, (1 + 1 / 2) / 2];
  assertClose(labellersF1([[20], [60]], [22, 90]), (2 * precision * recall) / (precision + recall));
});

test("covering weighs each labelled segment's best overlap by its length", () => {
  assertClose(covering([[25]], [], 100), 0.25 ** 2 + 0.75 ** 2);
  assertClose(covering([[25], []], [25], 100), (1 + 0.75) / 2);
});

test("the median of an even count lies between the middle two", () => {
  assert.deepEqual([median([10, 1, 2]), median([10, 1, 2, 3])], [2, 2.5]);
});
