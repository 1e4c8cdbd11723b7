// The stream behind the files in tests/fixtures. They were saved from its first rows, so it must never change.

import { createHash } from "node:crypto";

export const SAVED_ROWS = 900;

export const options = (method) => ({
  method,
  maxRuns: 8,
  lambda: 1e20,
  channels: [{ name: "load", type: "real" }, "count", "binary", { name: "state", type: "category" }],
});

/** Steady up to `SAVED_ROWS`, and then wholly different. */
export function row(index) {
  const jitter = Math.imul(Math.imul(index, 0x9e3779b1) ^ (index << 13), Math.imul(index + 7, 0x85ebca6b)) / 2 ** 32;
  return index < SAVED_ROWS ? [10 + jitter, 3, false, "idle"] : [50 + jitter, 40, true, "busy"];
}

/** The same rows, with the first channel moving again every 150 from `SAVED_ROWS` on. */
const restless = (index) =>
  row(index).with(0, row(index)[0] + 30 * Math.max(0, Math.floor((index - SAVED_ROWS) / 150)));

const steady = (method) => ({ name: method, options: options(method), row: restless, rows: SAVED_ROWS });

/** One channel, saved soon after a change. */
const changed = (method, more) => ({
  name: `${method}-changed`,
  options: { method, ...more },
  row: (index) => restless(index)[0],
  rows: SAVED_ROWS + 40,
});

/** Each file's name, and the options and rows of the detector in it. */
export const FIXTURES = [
  ...["adaptive", "paper", "fixed", "bocpd"].map(steady),
  changed("adaptive", { sensitivity: 0.4, alpha: 2, maxClasses: 12, maxRuns: 10 }),
  changed("paper", {
    birth: "sampled",
    seed: 5,
    alpha: 20,
    meanRate: 0.5,
    varianceRate: 0.01,
    rateDecay: 0.9,
    maxRuns: 16,
  }),
  changed("fixed", { classes: 6, seed: 3, lambda: 500, maxRuns: 16 }),
  changed("bocpd", { center: 20, scale: 4, maxRuns: 16 }),
];

/** A lopsided triangle wave of period 24 over the same jitter, which steps as `restless` does. */
const cyclic = (index) => restless(index)[0] + Math.abs((index % 24) - 8);

/** Those, and the kinds of state that format version 2 added. */
export const FIXTURES_2 = [
  ...FIXTURES,
  { name: "cyclic", options: { minShift: 2, direction: "up" }, row: cyclic, rows: SAVED_ROWS + 3, timed: true },
  { name: "waveform", options: { waveform: true }, row: cyclic, rows: SAVED_ROWS },
  { ...changed("paper", { minLength: 60 }), name: "paper-waiting" },
];

/** Those, and a default detector with a change that it has confirmed but not yet reported. */
export const FIXTURES_3 = [...FIXTURES_2, { ...changed("adaptive", { minLength: 60 }), name: "adaptive-waiting" }];

/** Whether a fixture is of the default method, whose engine may be replaced from one release to the next. */
export const isDefault = ({ options }) => (options.method ?? "adaptive") === "adaptive" && !options.waveform;

export const fixtureFile = (version, name) => new URL(`../fixtures/v${version}-${name}`, import.meta.url);

export const rowsOf = (fixture, from, count) => Array.from({ length: count }, (_, nth) => fixture.row(from + nth));

/** Pushes `count` of a fixture's rows, an hour apart if it has times. */
export function pushRows(detector, fixture, from, count) {
  const time = fixture.timed ? Array.from({ length: count }, (_, nth) => (from + nth) * 3_600_000) : undefined;
  return detector.pushMany(rowsOf(fixture, from, count), time && { time });
}

const digest = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);

/** What a restored detector holds, and what it makes of the next 400 rows. JSON keeps every bit of a number. */
export function continuation(detector, fixture) {
  const classesAtFirst = digest(detector.classes());
  const { classes, runLengths, changes } = pushRows(detector, fixture, fixture.rows, 400);
  return {
    classesAtFirst,
    changes: changes.map(({ index, detectedAt }) => `${index} at ${detectedAt}`).join(", "),
    steps: digest([classes, runLengths]),
    posterior: digest(detector.posterior()),
    classes: digest(detector.classes()),
  };
}
