// Bad input, against the built package: release builds of wasm-bindgen would coerce all of it silently.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Detector, detect, Simulator, simulate } from "shiftpoint";
import { times } from "./support.mjs";

const refuses = (call, type, message) => assert.throws(call, { name: type.name, message });

test("a bad cell is named with its row, its channel, what was found and what is allowed", () => {
  const channels = [{ name: "load", type: "real" }, "count", "binary", "category"];
  const cases = [
    [0, "1.5", TypeError, /channel 0 \("load"\): expected a finite number; found the string "1.5"/],
    [0, "", TypeError, /found the string ""/],
    [0, 5n, TypeError, /found the BigInt 5n/],
    [0, { valueOf: () => 1 }, TypeError, /found a value of type Object/],
    [0, new Date(0), TypeError, /type Date/],
    [0, [1], TypeError, /type Array/],
    [0, Symbol("x"), TypeError, /type Symbol/],
    [0, Infinity, RangeError, /found Infinity/],
    [0, -Infinity, RangeError, /found -Infinity/],
    [1, -1, RangeError, /channel 1: expected a whole number from 0.*found -1/],
    [1, 2.5, RangeError, /found 2.5/],
    [1, 2 ** 53, RangeError, /found 9007199254740992/],
    [2, 2, RangeError, /channel 2: expected 0, 1 or a boolean; found 2/],
    [2, "yes", TypeError, /found the string "yes"/],
    [3, Infinity, RangeError, /channel 3: expected a string/],
    [3, 1n, TypeError, /BigInt/],
  ];
  for (const [channel, cell, type, message] of cases) {
    const row = [1, 1, 1, 1].with(channel, cell);
    refuses(() => new Detector({ channels }).push(row), type, message);
    refuses(() => new Detector({ channels }).pushMany([[1, 1, 1, 1], row]), type, /^row 1, /);
    refuses(() => detect([row], { channels }), type, message);
  }
});

test("the fast paths check their input too", () => {
  const detector = new Detector();
  detector.push(1);
  refuses(() => detector.push(Infinity), RangeError, /row 0, channel 0.*Infinity/);
  refuses(() => detector.push("2"), TypeError, /the string "2"/);
  refuses(() => detector.pushMany(new Float64Array(40_000).fill(-Infinity, 39_999)), RangeError, /row 39999/);
  refuses(() => detector.pushMany(new BigInt64Array(2)), TypeError, /BigInt/);
  assert.equal(detector.push(1).index, 1);
});

test("rows must be as wide as the first, and a refused first row sets no width", () => {
  const detector = new Detector();
  refuses(() => detector.pushMany([[1, 2, 3], [1]]), RangeError, /row 1: expected 3 cells.*found 1 cells/);
  refuses(() => detector.push([]), RangeError, /empty row/);
  detector.push([1, 2]);
  refuses(() => detector.push([1, 2, 3]), RangeError, /expected 2 cells.*found 3/);
  refuses(() => detector.push(1), TypeError, /expected 2 cells.*found 1/);
  refuses(() => detector.pushMany(new Float64Array(5)), RangeError, /whole rows of 2 cells; found 5/);
});

test("a series must be a list", () => {
  for (const values of ["123", 5, null, undefined, {}, new Set([1]), new DataView(new ArrayBuffer(8)), () => 1]) {
    refuses(() => new Detector().pushMany(values), TypeError, /must be an array or a typed array/);
    refuses(() => detect(values), TypeError, /must be an array or a typed array/);
  }
});

test("a bad option is named", () => {
  const cases = [
    [{ sensitivty: 0.5 }, TypeError, /unknown option sensitivty; expected one of .*sensitivity/],
    [{ method: "pelt" }, RangeError, /option method must be one of "adaptive".*found the string "pelt"/],
    [{ sensitivity: "0.5" }, TypeError, /option sensitivity must be a finite number/],
    [{ sensitivity: null }, TypeError, /found null/],
    [{ sensitivity: NaN }, RangeError, /found NaN/],
    [{ sensitivity: 1.5 }, RangeError, /option sensitivity must be from 0 to 1; found 1.5/],
    [{ lambda: 1 }, RangeError, /option lambda must be above 1/],
    [{ alpha: 0 }, RangeError, /option alpha/],
    [{ maxRuns: 1e12 }, RangeError, /option maxRuns must be a whole number from 2 to 10000/],
    [{ maxClasses: 2.5 }, RangeError, /option maxClasses/],
    [{ method: "fixed", classes: 0 }, RangeError, /option classes/],
    [{ method: "paper", rateDecay: 2 }, RangeError, /option rateDecay/],
    [{ method: "paper", scale: 0 }, RangeError, /option scale/],
    [{ method: "paper", seed: -1 }, RangeError, /option seed/],
    [{ method: "paper", channels: 3, center: [1, 2] }, RangeError, /option center must be a list of length 1 or 3/],
    [{ channels: 0 }, RangeError, /option channels/],
    [{ channels: ["reel"] }, RangeError, /option channels\[0\] must be one of/],
    [{ channels: [{ name: "x" }] }, TypeError, /option channels\[0\].type/],
    [{ channels: [{ type: "real", unit: "m" }] }, TypeError, /unknown option channels\[0\].unit/],
    [{ classes: 5 }, TypeError, /option classes is not used by method "adaptive"; it is for fixed/],
    [{ method: "bocpd", alpha: 1 }, TypeError, /option alpha is not used by method "bocpd"/],
    [{ method: "fixed", birth: "always" }, TypeError, /option birth is not used/],
    [{ meanRate: 1 }, TypeError, /option meanRate is not used/],
    [{ period: 1.5 }, RangeError, /option period must be from 2 to 1e9 points; found 1.5/],
    [{ period: [24, -7] }, RangeError, /option period must be from 2.*found -7/],
    [{ period: Infinity }, RangeError, /option period must be a finite number/],
    [
      { period: "fortnight" },
      RangeError,
      /option period must be a number of points, "hour".*found the string "fortnight"/,
    ],
    [{ period: "24" }, RangeError, /option period.*found the string "24"/],
    [{ period: true }, TypeError, /option period.*found true/],
    [{ period: [24, "auto"] }, RangeError, /option period\[1\]/],
    [{ period: [24, 24] }, TypeError, /option period lists the same period twice/],
    [{ period: [2, 3, 4, 5, 6] }, RangeError, /too many periods in option period: found 5; the limit is 4/],
    [{ method: "paper", period: 24 }, TypeError, /option period is not used by method "paper"; it is for adaptive/],
    [{ method: "fixed", period: "auto" }, TypeError, /option period is not used/],
    [{ method: "bocpd", period: false }, TypeError, /option period is not used/],
    [{ minShift: -1 }, RangeError, /option minShift must be finite and at least 0; found -1/],
    [{ minShift: "5%" }, TypeError, /option minShift must be a finite number/],
    [{ minShift: [] }, RangeError, /option minShift must be a list of length 1 or more/],
    [{ minRelativeShift: [0.1, NaN] }, RangeError, /option minRelativeShift\[1\]/],
    [{ channels: 3, minRelativeShift: [1, 2] }, RangeError, /option minRelativeShift must be a list of length 1 or 3/],
    [{ direction: "rise" }, RangeError, /option direction must be one of "both", "up", "down"/],
    [{ channels: 3, direction: ["up", "down"] }, RangeError, /option direction must be a list of length 1 or 3/],
    [{ minLength: 1 }, RangeError, /option minLength must be a whole number from 2/],
    [{ minLength: 2.5 }, RangeError, /option minLength/],
    [{ maxChanges: -1 }, RangeError, /option maxChanges/],
    [{ fitted: 1 }, TypeError, /option fitted must be true or false/],
    [{ waveform: 3 }, RangeError, /option waveform must be a whole number from 4/],
    [{ waveform: 0 }, RangeError, /option waveform must be a whole number from 4/],
    [{ waveform: "auto" }, TypeError, /option waveform must be true, false or a window/],
    [{ method: "paper", waveform: true }, TypeError, /option waveform is not used by method "paper"/],
    [{ waveform: true, period: 24 }, TypeError, /option period cannot be used with option waveform/],
    [{ waveform: 16, minShift: 1 }, TypeError, /option minShift cannot be used with option waveform/],
    [{ waveform: true, minRelativeShift: 1 }, TypeError, /option minRelativeShift cannot be used with/],
    [{ waveform: true, direction: "up" }, TypeError, /option direction cannot be used with/],
    [null, TypeError, /the options must be an object/],
    ["paper", TypeError, /the options must be an object/],
  ];
  for (const [options, type, message] of cases) {
    refuses(() => new Detector(options), type, message);
    refuses(() => detect([], options), type, message);
  }
  assert.deepEqual(new Detector({ method: undefined, classes: undefined }).save(), new Detector().save());
});

test("what needs a whole series is refused by a Detector", () => {
  for (const [name, value] of Object.entries({ maxChanges: 3, fitted: true, time: [] })) {
    refuses(() => new Detector({ [name]: value }), TypeError, new RegExp(`option ${name} is for detect`));
  }
});

test("a limit for each channel must match the first row", () => {
  const message = /option minShift must be a list of length 1 or 3, the number of channels; found 2/;
  const detector = new Detector({ minShift: [1, 2] });
  refuses(() => detector.push([1, 2, 3]), RangeError, message);
  refuses(() => detect([[1, 2, 3]], { minShift: [1, 2] }), RangeError, message);
  assert.equal(detector.push([1, 2]).index, 0);
  assert.deepEqual(detect([null, null], { minShift: [1, 2] }).changes, []);
});

test("a bad time is named with its row", () => {
  const cases = [
    [NaN, RangeError, /time must be a Date, or milliseconds since 1970.*found NaN/],
    [Infinity, RangeError, /found Infinity/],
    [1.7e18, RangeError, /within ±8.64e15; found 1700000000000000000/],
    [new Date("never"), RangeError, /found an invalid Date/],
    ["2024-01-01", TypeError, /found the string "2024-01-01"/],
    [null, TypeError, /found null/],
    [5n, TypeError, /BigInt/],
    [{ valueOf: () => 5 }, TypeError, /type Object/],
  ];
  for (const [time, type, message] of cases) {
    refuses(() => new Detector().push(1, { time }), type, message);
    refuses(() => new Detector().pushMany([1, 2], { time: [0, time] }), type, /^row 1: time/);
    refuses(() => detect([1], { time: [time] }), type, message);
    if (typeof time === "number") refuses(() => detect([1], { time: Float64Array.of(time) }), type, message);
  }
});

test("times are a list in order, with one for each row", () => {
  const cases = [
    [[1, 3, 2], RangeError, /row 2: time must not go backwards; found 2 after 3/],
    [[1, 2], RangeError, /option time has 2 times; expected 3, one for each row/],
    [new Float64Array(6), RangeError, /has 6 times; expected 3/],
    [5, TypeError, /option time must be an array or a typed array/],
    [new Date(), TypeError, /option time must be an array/],
    ["123", TypeError, /option time must be an array/],
  ];
  for (const [time, type, message] of cases) {
    refuses(() => new Detector({ channels: 2 }).pushMany(new Float64Array(6), { time }), type, message);
    refuses(() => detect([1, 2, 3], { time }), type, message);
  }
  refuses(() => new Detector().pushMany([1], { times: [1] }), TypeError, /unknown option times; expected one of time/);
  refuses(() => new Detector().push(1, { timestamp: 1 }), TypeError, /unknown option timestamp/);
});

test("a stream has times on every call or on none, also after a restore and until a reset", () => {
  for (const first of [1, null]) {
    const [timed, untimed] = [{ time: 10 }, {}].map((options) => {
      const detector = new Detector();
      detector.push(first, options);
      return Detector.restore(detector.save());
    });
    for (const next of [2, null]) {
      refuses(() => timed.push(next), TypeError, /no time was given, but the earlier rows had times/);
      refuses(() => timed.pushMany([next]), TypeError, /no time was given/);
      refuses(() => timed.push(next, { time: 9 }), RangeError, /row 0: time must not go backwards; found 9 after 10/);
      refuses(() => timed.pushMany([next], { time: [9] }), RangeError, /found 9 after 10/);
      refuses(() => untimed.push(next, { time: 10 }), TypeError, /a time was given, but the earlier rows had none/);
      refuses(() => untimed.pushMany([next], { time: [10] }), TypeError, /a time was given/);
    }
    assert.deepEqual(timed.pushMany([]).changes, []);
    timed.reset();
    assert.equal(timed.push(1).index, 0);
  }
});

test("a period with a name needs times", () => {
  const message = /option period names a length of time, so each row needs a time/;
  const detector = new Detector({ period: [24, "week"] });
  refuses(() => detector.push(1), TypeError, message);
  refuses(() => detector.pushMany([null]), TypeError, message);
  refuses(() => detect([], { period: "day" }), TypeError, message);
  assert.equal(detector.push(1, { time: 0 }).index, 0);
});

test("the limits can be reached, and what is past them is refused before any work", () => {
  assert.equal(new Detector().push(new Float64Array(10_000)).class, 0);
  refuses(() => new Detector({ channels: 10_001 }), RangeError, /too many channels.*limit is 10000/);
  refuses(() => new Detector().push({ length: 1e9 }), RangeError, /too many channels/);
  refuses(
    () => new Detector({ method: "bocpd", channels: 5000, maxRuns: 5000 }),
    RangeError,
    /channels times the runs/,
  );
  refuses(() => new Detector().pushMany({ length: 1e10 }), RangeError, /too many cells.*limit is 50000000/);
  refuses(() => detect({ length: 2e6 }, { channels: 50 }), RangeError, /too many cells/);
  refuses(() => simulate({ scenario: "wide", length: 1e9 }), RangeError, /too many cells/);

  const detector = new Detector({ channels: ["category"] });
  detector.pushMany(times(10_000, (nth) => `user ${nth}`));
  refuses(() => detector.push("one more"), RangeError, /too many categories in channel 0.*limit is 10000/);
  assert.equal(detector.push("user 5").index, 10_000);
});

test("a result too large to hold is refused", () => {
  const everyPoint = { method: "bocpd", maxRuns: 2, lambda: 1.001 };
  const values = Float64Array.from({ length: 2_100_000 }, (_, at) => at % 2);
  refuses(() => detect(values, everyPoint), RangeError, /too many segments times channels.*limit is 2000000/);
});

test("after free, every call but free throws", () => {
  const [detector, simulator] = [new Detector(), new Simulator({ scenario: "steps" })];
  detector[Symbol.dispose]();
  detector.free();
  simulator[Symbol.dispose]();
  for (const method of ["push", "pushMany", "posterior", "classes", "cycles", "save", "reset"]) {
    refuses(() => detector[method]([1]), TypeError, /after free\(\)/);
  }
  refuses(() => simulator.next(1), TypeError, /after free\(\)/);
});

test("simulate names its bad options", () => {
  refuses(() => simulate({ scenario: "stairs" }), RangeError, /option scenario must be one of "steps"/);
  refuses(() => simulate({}), TypeError, /option scenario/);
  refuses(() => simulate({ scenario: "steps", length: -1 }), RangeError, /option length/);
  refuses(() => simulate({ scenario: "steps", size: 5 }), TypeError, /unknown option size/);
});
