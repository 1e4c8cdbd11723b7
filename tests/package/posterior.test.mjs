// The default's posterior is the evidence that decides.

import assert from "node:assert/strict";
import { Detector } from "shiftpoint";
import { test } from "./known-failures.mjs";
import { assertNear, median, seeds, sum } from "./planted.mjs";
import { noise, step } from "./support.mjs";

/** Each step of a live detector, with the probability of each start after it. */
function trace(values) {
  const detector = new Detector();
  const steps = values.map((value) => {
    const step = detector.push(value);
    const { runLengths, probabilities } = detector.posterior();
    const starts = Array.from(runLengths, (length, nth) => ({ start: step.index - length, mass: probabilities[nth] }));
    return { ...step, starts };
  });
  detector.free();
  return steps;
}

const massNear = ({ starts }, index, margin) =>
  sum(starts.filter(({ start }) => Math.abs(start - index) <= margin).map(({ mass }) => mass));
const mode = ({ starts }) => starts.reduce((best, other) => (other.mass > best.mass ? other : best));

const faint = seeds(60).map((seed) => trace(step(500, 300, 1, seed)));
const confirmations = faint.flatMap((steps) => {
  const at = steps.findIndex(({ change }) => change && Math.abs(change.index - 300) <= 30);
  return at < 0 ? [] : [{ before: steps[at - 1], at: steps[at], later: steps[at + 20] ?? steps.at(-1) }];
});

test("it rises before a confirmation", () => {
  assert.ok(confirmations.length >= 54, `${confirmations.length} of 60 confirmed`);
  const risen = confirmations.filter(({ before }) => massNear(before, 300, 30) > 0.5);
  assert.ok(risen.length >= 0.8 * confirmations.length, `${risen.length} of ${confirmations.length}`);
});

test("it favours the first start while nothing changes", () => {
  const masses = seeds(10).flatMap((seed) => trace(noise(500, seed)).map((step) => massNear(step, 0, 0)));
  assert.ok(sum(masses) / masses.length > 0.75, `mean ${sum(masses) / masses.length}`);
});

for (const when of ["at", "later"]) {
  test(`it spreads over the plausible starts, ${when === "at" ? "at" : "20 points after"} a confirmation`, () => {
    const modes = confirmations.map((steps) => mode(steps[when]));
    assert.ok(median(modes.map(({ mass }) => mass)) < 0.7);
    // The likeliest start is the true one about as often as it claims: 0.2 is three standard errors.
    const right = modes.filter(({ start }) => start === 300).length;
    assertNear(sum(modes.map(({ mass }) => mass)) / modes.length, right / modes.length, 0.2);
  });
}

test("it is sure of the start of a plain step", () => {
  for (const seed of seeds(10)) {
    const confirmation = trace(step(330, 300, 20, seed)).find(({ change }) => change?.index === 300);
    // Some mass belongs to a second change since, so only the starts up to this one compete.
    const earlier = sum(confirmation.starts.filter(({ start }) => start < 300).map(({ mass }) => mass));
    assert.ok(earlier < 0.001 && massNear(confirmation, 300, 0) > 0.9, `seed ${seed}`);
  }
});

test("r* is its mode", () => {
  for (const step of faint.flat()) {
    assert.equal(massNear(step, step.index - step.runLength, 0), mode(step).mass, `at ${step.index}`);
  }
});

test("a change's probability is the posterior's mass on a new start", () => {
  for (const { at } of confirmations) assertNear(at.change.probability, 1 - massNear(at, 0, 0), 0.03);
});
