// Each figure in a sentence is checked against what was planted.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Detector, detect } from "shiftpoint";
import { analyse, describe } from "shiftpoint/report";
import { assertSays, DAY, HOUR, MINUTE, noise, START, tableOf } from "./support.mjs";

const [ROWS, AT] = [960, 480];

/** `before` and `after` are given the row and its unit noise. */
const signal = (before, after, seed = 1) =>
  noise(ROWS, seed).map((jolt, row) => (row < AT ? before : after)(row, jolt));
const flat =
  (level, sd = 1) =>
  (_, jolt) =>
    level + sd * jolt;
const daily = (row) => Math.sin((2 * Math.PI * row) / 24);

/** The one finding in a column, without its date. */
async function sentenceFor(name, values, gap) {
  const { findings, series } = analyse(await tableOf({ [name]: values }, gap));
  assert.equal(findings.length, 1, findings.map(({ text }) => text).join("\n"));
  return describe(findings[0].change, { ...series[0], dated: false });
}

test("a step has its percentage, levels and unit", async () => {
  const values = signal(flat(149, 0.5), flat(186, 0.5));
  assert.equal(await sentenceFor("p95 (ms)", values), "p95 rose 25%, from 149 to 186 ms");
  assert.equal(await sentenceFor("heap_bytes", values), "heap_bytes rose 25%, from 149 to 186 bytes");
  assert.equal(await sentenceFor("sales_us", values), "sales_us rose 25%, from 149 to 186");
  assert.equal(
    await sentenceFor(
      "p95",
      values.map((value) => `${value} ms`),
    ),
    "p95 rose 25%, from 149 to 186 ms",
  );
  assert.equal(await sentenceFor("price ($)", values), "price rose 25%, from $149 to $186");
});

for (const [name, from, to, sentence] of [
  ["cpu (%)", 40, 60, "cpu rose from 40% to 60%"],
  ["room (°C)", 20, 35, "room rose from 20 to 35 °C"],
  ["x", -40, -20, "x rose from −40 to −20"],
  ["x", -20, 20, "x rose from −20 to 20"],
  ["x", 0, 50, "x rose from 0 to 50"],
  ["x", 50, 0, "x fell from 50 to 0"],
  ["x", 2e9, 3e9, "x rose 50%, from 2 billion to 3 billion"],
  ["x", 0.004, 0.003, "x fell 25%, from 0.004 to 0.003"],
]) {
  test(sentence, async () => {
    const sd = Math.abs(to - from) / 200;
    assert.equal(await sentenceFor(name, signal(flat(from, sd), flat(to, sd))), sentence);
  });
}

test("a small step in large values keeps its digits", async () => {
  assert.match(await sentenceFor("x", signal(flat(1e9 + 10), flat(1e9 + 50))), /from 1,000,000,010 to 1,000,000,050$/);
});

test("a step on a trend is measured at the step, not between the means", async () => {
  const values = signal(
    (row, jolt) => row + jolt,
    (row, jolt) => row + 120 + jolt,
  );
  assertSays(await sentenceFor("x", values), /^x rose 25%, from (\d+) to (\d+)$/, [480, 2], [600, 2]);
});

test("a step on a cycle is measured without the cycle", async () => {
  const values = signal(
    (row, jolt) => 100 + 30 * daily(row + 6) + jolt,
    (row, jolt) => 120 + 30 * daily(row + 6) + jolt,
  );
  assertSays(await sentenceFor("x", values), /^x rose (\d+)%, from (\d+) to (\d+)$/, [20, 2], [100, 2], [120, 2]);
});

test("a slope is per hour, day or year, as suits the times", async () => {
  const values = signal(
    (row, jolt) => 2 * (AT - row) + jolt,
    (row, jolt) => 3 * (row - AT) + jolt,
  );
  const turn = (per) => new RegExp(`^x went from falling ([\\d,.]+) per ${per} to rising ([\\d,.]+) per ${per}$`);
  for (const [gap, per, points] of [
    [null, "point", 1],
    [MINUTE, "hour", 60],
    [HOUR, "day", 24],
    [DAY, "day", 1],
    [7 * DAY, "year", 52.18],
  ]) {
    assertSays(await sentenceFor("x", values, gap), turn(per), [2 * points, points / 10], [3 * points, points / 10]);
  }
});

test("a turn from a flat line says so, and tells of a jump", () => {
  const change = changeIn([signal(flat(10), (row, jolt) => 60 + (row - AT) + jolt)], "trend");
  change.channels[0].shift = 50;
  assert.equal(describe(change), "the value jumped by 50 and went from flat to rising 1 per point");
});

test("a change of spread gives the standard deviations", async () => {
  const sentence = /^x became more variable: its standard deviation rose from ([\d.]+) to ([\d.]+)$/;
  assertSays(await sentenceFor("x", signal(flat(50), flat(50, 20))), sentence, [1, 0.15], [20, 2]);
});

test("shares are percentages", async () => {
  // One row in each ten is odd. Its place is random, or the rows would be a cycle.
  const places = noise(ROWS / 10, 2).map((jolt) => Math.floor(Math.abs(jolt) * 1000) % 10);
  const isOdd = (row) => row % 10 === places[Math.floor(row / 10)];
  const failed = signal(
    (row) => Number(isOdd(row)),
    (row) => Number(!isOdd(row)),
  );
  assertSays(
    await sentenceFor("failed", failed, null),
    /^failed rose from (\d+)% to (\d+)% of the time$/,
    [10, 1],
    [90, 1],
  );
  const state = signal(
    (_, jolt) => (jolt > 1.28 ? "down" : "up"),
    (_, jolt) => (jolt > -1.28 ? "down" : "up"),
  );
  assertSays(
    await sentenceFor("state", state),
    /^the share of “down” in state rose from (\d+)% to (\d+)%$/,
    [10, 4],
    [90, 4],
  );
});

/** A change at `AT` in every column, so that its wording is tested whether or not a detector would find it. */
function changeIn(columns, kind = "distribution") {
  const summaryOf = (values) => detect(values, { maxChanges: 0, period: false }).segments[0].channels[0];
  const channels = columns.map((values, channel) => ({
    channel,
    kind,
    before: summaryOf(values.slice(0, AT)),
    after: summaryOf(values.slice(AT)),
  }));
  return { index: AT, channels };
}

const HOURS = Float64Array.from({ length: ROWS }, (_, row) => START + row * HOUR);
const DAILY = { time: HOURS, cycles: [{ channel: 0, period: 24, duration: DAY }] };
const wordsFor = (values, context, kind) =>
  describe(changeIn([values], kind), { channels: [{ name: "x", values }], ...context });

test("a cycle that stops gives its swing", () => {
  const values = signal((row, jolt) => 100 + 20 * daily(row) + jolt, flat(100));
  // From the 5th to the 95th percentile: nearly all of a sine's height, and 3.29 standard deviations of noise.
  assertSays(wordsFor(values, DAILY), /^the swing of x each day fell from (\d+) to ([\d.]+)$/, [39.5, 1.5], [3.3, 0.4]);
});

test("a peak that moves gives an hour at which the days differ", () => {
  const values = signal(
    (row, jolt) => 100 + 20 * daily(row) + jolt,
    (row, jolt) => 100 - 20 * daily(row) + jolt,
  );
  const text = wordsFor(values, DAILY);
  const hour = Number(/around (\d\d):00/.exec(text)?.[1]);
  const sentence = /^the cycle of x changed form: around \d\d:00, its mean \w+ from (\d+) to (\d+)$/;
  assertSays(text, sentence, [100 + 20 * daily(hour), 3], [100 - 20 * daily(hour), 3]);
  assert.ok(Math.abs(daily(hour)) > 0.8, text);
});

test("a slope under a cycle is that of the line", () => {
  const values = signal(
    (row, jolt) => 200 * daily(row) + jolt,
    (row, jolt) => 200 * daily(row) + (row - AT) / 4 + jolt,
  );
  assert.equal(wordsFor(values, DAILY, "trend"), "x went from flat to rising 6 per day");
});

test("a waveform that speeds up gives its pace", () => {
  const wave = (period) => (row, jolt) => Math.sin((2 * Math.PI * row) / period) + jolt / 50;
  assert.match(
    wordsFor(signal(wave(40), wave(16))),
    /^x swings faster: .* every 16 points, against every 40 points before$/,
  );
});

test("a sawtooth that turns round gives the share of rises", () => {
  const values = signal(
    (row) => row % 10,
    (row) => 9 - (row % 10),
  );
  assert.equal(wordsFor(values), "x took a new pattern: the share of points at which it goes up fell from 90% to 10%");
});

test("one peak that becomes two gives the share in the middle", () => {
  const values = signal(flat(0), (_, jolt) => Math.sign(jolt) + (jolt % 0.01));
  // The middle half of a normal distribution lies within 0.67 of its mean.
  const sentence = /^x took a new pattern: the share of its values between (\S+) and (\S+) fell from (\d+)% to 0%$/;
  assertSays(wordsFor(values), sentence, [-0.67, 0.15], [0.67, 0.15], [50, 4]);
});

test("a change of correlation names the pair once", () => {
  const a = noise(ROWS, 2);
  const b = signal(
    (row, jolt) => 0.8 * a[row] + 0.6 * jolt,
    (row, jolt) => -0.8 * a[row] + 0.6 * jolt,
  );
  const channels = Object.entries({ a, b, c: noise(ROWS, 3) }).map(([name, values]) => ({ name, values }));
  assertSays(
    describe(changeIn([a, b]), { channels }),
    /^the correlation of a and b fell from (\S+) to (\S+)$/,
    [0.8, 0.06],
    [-0.8, 0.06],
  );
});

test("a date is as fine as the times are", () => {
  const change = changeIn([signal(flat(10), flat(20))], "level");
  for (const [timeOf, date] of [
    [(row) => Date.UTC(1500 + row, 0), "in 1980"],
    [(row) => Date.UTC(1950, row + 2), "in Mar 1990"],
    [(row) => START + (row - AT) * DAY, "on 1 Jan 2024"],
    [(row) => START + (row - AT) * HOUR, "on 1 Jan 2024 at 00:00"],
    [(row) => START + row * 1001 * 60, "on 1 Jan 2024 at 08:00"],
    [(row) => START + row * 1000, "on 1 Jan 2024 at 00:08:00"],
    [(row) => START + row * 10, "on 1 Jan 2024 at 00:00:04.800"],
  ]) {
    const time = Array.from({ length: ROWS }, (_, row) => timeOf(row));
    assert.equal(
      describe({ ...change, time: time[AT] }, { time })
        .split(", ")
        .at(-1),
      date,
    );
  }
});

test("a live change needs no context, and names at most three channels", () => {
  const channels = [..."abcde"].map((name) => ({ name, type: "real" }));
  const columns = channels.map((_, seed) => signal(flat(100, 0.1), flat(150, 0.1), seed));
  const [change] = new Detector({ channels }).pushMany(
    columns[0].map((_, row) => columns.map((values) => values[row])),
  ).changes;
  assert.match(describe(change), /^([a-e] rose 50%, from 100 to 150; ){3}2 others changed too$/);
});

test("what is not a change is refused", () => {
  assert.throws(() => describe(null), /describe takes a change; found null/);
  assert.throws(() => describe({ channels: [] }, "p95"), /context must be an object/);
});

test("a level that is about 0 gets no percentage from its last few values", () => {
  const values = Array.from({ length: 460 }, (_, row) => (row % 2 ? 1 : -1) + (row < 400 ? 0 : row < 420 ? 0.6 : 4));
  const side = (count, mean) => ({ count, mean, sd: 1, slope: 0 });
  const moved = { channel: 0, kind: "level", shift: 4, before: side(420, 12 / 420), after: side(40, 4) };
  const text = describe({ index: 420, channels: [moved] }, { channels: [{ name: "offset", values }] });
  assert.match(text, /^offset rose from 0 to 4/);
});

test("the levels in a sentence lie among the values, even if the level before is too vague for a percentage", () => {
  const values = [...Array(30).fill(10), 900, 2700, 2000, 300, 1200, ...Array(30).fill(10)];
  const side = (count, mean, sd) => ({ count, mean, sd, slope: 0 });
  const moved = { channel: 0, kind: "level", shift: -800, before: side(35, 211, 590), after: side(30, 10, 0.1) };
  const text = describe({ index: 35, channels: [moved] }, { channels: [{ name: "queue", values }] });
  assert.match(text, /^queue fell 99%, from 810 to 10/);
});

test("one absurd value before a step leaves its levels and their sign alone", async () => {
  for (const [from, to] of [
    [100, 150],
    [-100, -50],
    [0, 50],
  ]) {
    for (const glitch of [-3e7, 3e7]) {
      const values = signal(flat(from), flat(to)).with(AT - 9, glitch);
      assertSays(await sentenceFor("x", values), /^x rose.* from (\S+) to (\S+)$/, [from, 1], [to, 1]);
    }
  }
});

test("one absurd value does not let a level lie below all the others", async () => {
  const values = signal(flat(100), flat(10)).with(AT + 200, -3e7);
  const { findings, series } = analyse(await tableOf({ x: values }));
  // A line that is drawn on to a change can overshoot, as this fall from 100 to -20 does.
  const [{ change }] = findings;
  const channels = [{ ...change.channels[0], shift: -120, relativeShift: -1.2 }];
  const text = describe({ ...change, channels }, { ...series[0], dated: false });
  assertSays(text, /^x fell.* from (\S+) to (\S+)$/, [100, 4], [10, 4]);
});

test("the few counts in a series of zeros are no glitches", async () => {
  const { findings, series } = analyse(await tableOf({ x: signal(flat(100), flat(10)) }));
  const [{ change }] = findings;
  const values = new Float64Array(ROWS).fill(30, AT - 2, AT).fill(1, ROWS - 1);
  const channels = [{ ...change.channels[0], shift: -30, relativeShift: -1 }];
  const text = describe({ ...change, channels }, { channels: [{ ...series[0].channels[0], values }], dated: false });
  assertSays(text, /^x fell.* from (\S+) to (\S+)$/, [30, 0], [0, 0]);
});
