import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Detector, detect } from "shiftpoint";
import { underAnotherId } from "../support/saved.mjs";
import { assertChanges, assertNear, changeAt, DAY, during, HOUR, usually } from "./planted.mjs";
import { indices, live, MODES, noise, times } from "./support.mjs";

/** The offsets of 2025 in hours, and the instants at which the clocks changed, from each country's law. */
const ZONES = {
  "Europe/Berlin": [1, Date.UTC(2025, 2, 30, 1), 2, Date.UTC(2025, 9, 26, 1)],
  "America/New_York": [-5, Date.UTC(2025, 2, 9, 7), -4, Date.UTC(2025, 10, 2, 6)],
  "Australia/Lord_Howe": [11, Date.UTC(2025, 3, 5, 15), 10.5, Date.UTC(2025, 9, 4, 15, 30)],
};

/** Half-hourly load that is high from 8 to 18 by the wall clock, from February to the end of November. */
function officeHours(zone, seed) {
  const [usual, from, other, until] = ZONES[zone];
  const time = times(48 * 300, (t) => Date.UTC(2025, 1, 1) + (t * HOUR) / 2);
  const hourOf = (at) => (at / HOUR + (during(at, from, until) ? other : usual)) % 24;
  return { time, values: noise(time.length, seed).map((x, t) => 100 + 80 * during(hourOf(time[t]), 8, 18) + 2 * x) };
}

/** Daily revenue that falls through each month, and is 15% higher from the day `rise`. */
function revenue(seed, { rise = Infinity, hour = 0, weekend = 0 } = {}) {
  const time = times(1100, (t) => Date.UTC(2022, 0, 1, hour) + t * DAY);
  const values = noise(time.length, seed).map((x, t) => {
    const date = new Date(time[t]);
    const days = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();
    const usual = 1300 - (600 * (date.getUTCDate() - 1)) / days - weekend * Number(date.getUTCDay() % 6 === 0);
    return usual * (1 + 0.15 * during(t, rise)) + 20 * x;
  });
  return { time, values };
}

/** Live, a cycle must come round a few times before it is known. */
const [FIRST_DAYS, FIRST_MONTHS] = [48 * 7, 200];

for (const [mode, find] of MODES) {
  describe(mode, () => {
    for (const timeZone of Object.keys(ZONES)) {
      test(`a daily cycle passes through both changes of the clocks in ${timeZone}`, () => {
        usually((seed) => {
          const { values, time } = officeHours(timeZone, seed);
          assertChanges(find(values, { time, timeZone }), [], 0, FIRST_DAYS);
        }, 10);
      });
    }

    test("a step on the day that the clocks change is found, with its true time", () => {
      const { values, time } = officeHours("Europe/Berlin", 1);
      const at = time.indexOf(Date.UTC(2025, 2, 30, 10));
      const result = find(
        values.map((value, t) => value + 20 * during(t, at)),
        { time, timeZone: "Europe/Berlin" },
      );
      assertChanges(result, [at], 0, FIRST_DAYS);
      assert.equal(changeAt(result, at).time, time[at]);
    });

    for (const [name, form] of Object.entries({
      "at midnight": {},
      "at noon": { hour: 12 },
      "with quiet weekends": { weekend: 200 },
    })) {
      test(`revenue that falls through each month is a cycle, and a 15% rise under it is found: ${name}`, () => {
        usually((seed) => {
          const { values, time } = revenue(seed, { ...form, rise: 800 });
          const result = find(values, { time });
          assertChanges(result, [800], 2, mode === "live" ? FIRST_MONTHS : 0);
          assertNear(changeAt(result, 800, 2).channels[0].relativeShift, 0.15, 0.05);
        });
      });
    }
  });
}

test("a month is reported with its average length, whether it is found or given", () => {
  const { values, time } = revenue(1);
  for (const period of ["auto", "month"]) {
    assert.deepEqual(
      detect(values, { time, period }).cycles.map(({ duration }) => duration),
      [(365.2425 * DAY) / 12],
    );
  }
  assert.throws(() => detect(values, { period: "month" }), /needs a time/);
});

test("a cycle of 30 even days is not taken for months", () => {
  const time = times(900, (t) => Date.UTC(2022, 0, 1) + t * DAY);
  const result = detect(
    noise(900, 1).map((x, t) => 1300 - 20 * (t % 30) + 20 * x),
    { time },
  );
  assertChanges(result, []);
  assertNear(result.cycles[0].period, 30, 0.1);
});

for (const [name, { values, time }, options, cut] of [
  ["a time zone", officeHours("Europe/Berlin", 1), { timeZone: "Europe/Berlin" }, 48 * 50],
  [
    "a time zone, just after the clocks change",
    officeHours("Europe/Berlin", 1),
    { timeZone: "Europe/Berlin" },
    48 * 58,
  ],
  ["a cycle of months", revenue(1, { rise: 800 }), {}, 700],
]) {
  test(`${name} survives save and restore`, () => {
    const [detector, rest] = [
      new Detector(options),
      (restored) => restored.pushMany(values.slice(cut), { time: time.slice(cut) }),
    ];
    for (let t = 0; t < cut; t++) detector.push(values[t], { time: time[t] });
    const expected = live(values, { ...options, time }).changes.filter(({ detectedAt }) => detectedAt >= cut);
    assert.deepEqual(rest(Detector.restore(detector.save())).changes, expected);
    assert.deepEqual(indices(rest(Detector.restore(underAnotherId(detector.save())))), indices({ changes: expected }));
  });
}

test("a time that is refused changes nothing, and reset keeps the zone", () => {
  const { values, time } = officeHours("Europe/Berlin", 1);
  const detector = new Detector({ timeZone: "Europe/Berlin" });
  detector.pushMany(values.slice(0, 4000), { time: time.slice(0, 4000) });
  const saved = detector.save();
  assert.throws(() => detector.push(1, { time: time[0] }), /backwards/);
  assert.throws(() => detector.push("a", { time: time.at(-1) }), /finite number/);
  assert.deepEqual(detector.save(), saved);
  detector.reset();
  assertChanges(detector.pushMany(values, { time }), [], 0, FIRST_DAYS);
});

test("a zone must be known, and needs times", () => {
  assert.throws(() => new Detector({ timeZone: "Mars/Olympus" }), { name: "RangeError", message: /"Mars\/Olympus"/ });
  assert.throws(() => detect([1, 2], { timeZone: "UTC" }), /timeZone needs times/);
  assert.throws(() => new Detector({ timeZone: "UTC" }).push(1), /timeZone needs times/);
  assert.throws(() => new Detector({ timeZone: "UTC", method: "paper" }), /timeZone is not used/);
});
