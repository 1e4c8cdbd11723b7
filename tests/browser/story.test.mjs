// Events on the page: in the headline, the table, the chart and what is passed on.

import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "shiftpoint";
import { day, noise, SALES, steps } from "./data.mjs";
import { eventually, recordWriting, useBrowser } from "./page.mjs";

const visit = useBrowser();
const visitRecording = (t, options) =>
  visit(t, { prepare: (context) => context.addInitScript(recordWriting), ...options });

const HOUR = 3_600_000;
const commit = (row) => `c${(0xa00000 + row).toString(16)}`;
const hourly = (values, start = Date.UTC(2024, 0, 1)) =>
  [
    "time,load",
    ...values.map((value, row) => `${new Date(start + row * HOUR).toISOString()},${value.toFixed(3)}`),
  ].join("\n");

/** 200 days of timings, three times as slow for the 20 days from 20 February, and 20% slower from 30 May. */
const HISTORY = [
  "date,commit,parse (s)",
  ...noise(200).map((jolt, row) => {
    const level = row >= 50 && row < 70 ? 6 : row < 150 ? 2 : 2.4;
    return `${day(row)},${commit(row)},${(level + jolt / 500).toFixed(4)}`;
  }),
].join("\n");

async function visitHistory(t, options) {
  const app = await visitRecording(t, options);
  await app.open("history.csv", HISTORY);
  await app.listsChangesAt("20 Feb 2024", "11 Mar 2024", "30 May 2024");
  return app;
}

test("what still holds leads, though an incident was larger, and the incident is a span with its length", async (t) => {
  const app = await visitHistory(t);
  await app.says(
    ".headline",
    /^1 lasting event and 1 passing\. The largest that lasts: parse rose 20%.* still holds\.$/,
  );
  await app.says("#event-rows", /^30 May 2024\s+Lasting.*20 Feb 2024\s+Passing\s+20 days/s);
  await app.draws("20 days");
  await app.says(".legend", /Came and went/);

  const shaded = await app.page.$eval(".plot", (plot) => {
    const { offsetLeft, clientWidth } = plot.querySelector(".u-over");
    const { data } = plot.querySelector("canvas").getContext("2d").getImageData(offsetLeft, 47, clientWidth, 1);
    const isAmber = (x) => data[4 * x] > data[4 * x + 2] + 100;
    return Array.from({ length: clientWidth }, (_, x) => x).flatMap((x) => (isAmber(x) ? (199 * x) / clientWidth : []));
  });
  assert.deepEqual([shaded[0], shaded.at(-1)].map(Math.round), [50, 70]);
});

test("the commit shows in the read-out, both tables, the summary and the report", async (t) => {
  const app = await visitHistory(t, { permissions: ["clipboard-read", "clipboard-write"] });
  const named = new RegExp(`commit\\s${commit(150)}`);
  const { width } = await app.page.locator(".u-over").boundingBox();
  await app.page.locator(".u-over").hover({ position: { x: (150 * width) / 199, y: 120 } });
  for (const part of [".readout", "#event-rows", "#change-rows"]) await app.says(part, named);
  await app.button("Copy summary").click();
  await app.button("Copied").waitFor();
  assert.match(await app.page.evaluate(() => navigator.clipboard.readText()), named);
  assert.match(String((await app.download("Report")).bytes).split("<tbody>")[1], named);
});

test("an event is for the worse only once the user says which way is better", async (t) => {
  const app = await visitHistory(t);
  for (const [better, verdict] of [
    ["lower", /^1 lasting event \(1 for the worse\)/],
    ["higher", /^1 lasting event and/],
    ["", /^1 lasting event and/],
  ]) {
    await app.select("Which way is better").selectOption({ value: better });
    await app.says("#verdict", verdict);
    await eventually(async () => assert.equal(await app.page.locator(".worse").count(), better === "lower" ? 2 : 0));
  }
});

test("a least change may have a unit, which is converted to the data's", async (t) => {
  const app = await visitHistory(t);
  await app.enter("Least change", "500 ms");
  await app.listsChangesAt("20 Feb 2024", "11 Mar 2024");
  await app.says("#notes", /at least 0\.5 s /);
  await app.enter("Least change", "3 MB");
  assert.equal(await app.page.$eval("#least", (field) => field.validationMessage), "The data is in s, not MB.");
});

test("dragging over a range offers to ignore it, with times or without, and that can be undone", async (t) => {
  const app = await visitRecording(t);
  const values = steps([5, 5, 9, 5, 5], 40);
  for (const [name, file, ...changes] of [
    ["bare.txt", values.join("\n"), "Point 80", "Point 120"],
    ["dated.csv", ["date,x", ...values.map((x, row) => `${day(row)},${x}`)].join("\n"), "21 Mar 2024", "30 Apr 2024"],
  ]) {
    await app.open(name, file);
    await app.listsChangesAt(...changes);
    await app.drag(0.37, 0.63);
    await app.page.getByRole("button", { name: /^Ignore (points 74 to 125|15 Mar 2024 to 5 May 2024)$/ }).click();
    await app.says("#answer", /^No change\..*Ignored: /s);
    await app.draws("ignored");
    await app.page.getByRole("button", { name: /^Restore / }).click();
    await app.listsChangesAt(...changes);
  }
});

test("points that are too few to confirm are told of and marked", async (t) => {
  const app = await visitRecording(t);
  await app.open("latest.txt", [...steps([10]), 50].join("\n"));
  await app.says(".headline", /^Too soon to tell: the last point is 5 times what is expected: too few to confirm\.$/);
  await app.draws("too recent to confirm");
});

test("a time zone sets the dates, and a date with no clock time counts from its midnight", async (t) => {
  const app = await visit(t);
  await app.open("load.csv", hourly(steps([10, 20, 40])));
  await app.listsChangesAt("5 Jan 2024, 04:00", "9 Jan 2024, 08:00");
  await app.select("Time zone").selectOption("America/New_York");
  await app.listsChangesAt("4 Jan 2024, 23:00", "9 Jan 2024, 03:00");
  await app.says(".headline", /on 9 Jan 2024 at 03:00/);
  await app.enter("Since", "2024-01-05");
  await app.listsChangesAt("9 Jan 2024, 03:00");
  await app.says("#notes", /since 5 Jan 2024, 00:00/);
});

test("a burst that would flatten the rest gets a log axis, and the chart can be made plain", async (t) => {
  const app = await visitRecording(t);
  // An earlier drawing may still be under way, so each try asks for a fresh one.
  const stopsDrawing = (text) =>
    eventually(async () => {
      const { width, height } = app.page.viewportSize();
      await app.page.evaluate(() => written.splice(0));
      await app.page.setViewportSize({ width: width ^ 4, height });
      await app.draws("column 1  ");
      assert.ok(!(await app.page.evaluate(() => written)).includes(text), text);
    });
  const levels = steps([10, 10, 12, 12, 12, 12, 5000, 12], 50);
  await app.open("burst.txt", levels.join("\n"));
  for (const text of ["log scale", "10", "100", "1,000", "Run length r*  "]) await app.draws(text);
  await app.select("Value axis").selectOption("linear");
  await stopsDrawing("log scale");
  await app.page.getByLabel("Run length", { exact: true }).uncheck();
  await stopsDrawing("Run length r*  ");
  await app.page.getByLabel("Plain line").check();
  await eventually(async () => {
    const places = await app.colouredPlaces({ top: 68, height: 250 });
    assert.ok(places.length > 100 && places.every(({ colour: [red, , blue] }) => blue > red));
  });
});

test("with hindsight, r* is what the live detector believed, so it drops only after the change", async (t) => {
  const app = await visit(t);
  await app.open("step.txt", steps([0, 10], 40).join("\n"));
  await app.listsChangesAt("Point 40");
  const { width } = await app.page.locator(".u-over").boundingBox();
  for (const [row, length] of [
    [40, 40],
    [60, 20],
  ]) {
    await app.page.locator(".u-over").hover({ position: { x: (row * width) / 79, y: 120 } });
    await app.says(".readout", new RegExp(`Point ${row}\\b.*Run length\\s+${length}$`, "s"));
  }
});

test("the expected line keeps the week when the day is too fine to draw, and the legend explains the colours", async (t) => {
  const app = await visitRecording(t);
  const wave = (hour, period) => Math.sin((2 * Math.PI * hour) / period);
  await app.open(
    "load.csv",
    hourly(noise(24 * 140).map((jolt, hour) => 100 + 20 * wave(hour, 24) + 20 * wave(hour, 168) + jolt)),
  );
  await app.draws("zoom in to see the shorter cycle");
  await app.says(".legend", /high for that time in the cycle/);
});

test("a zoomed picture speaks only of what it shows", async (t) => {
  const app = await visitRecording(t);
  await app.open("sales.csv", SALES);
  await app.button("10 Apr 2024").waitFor();
  await app.drag(0.15, 0.35);
  await app.says("#in-view", /1 of 3/);
  await app.download("Chart PNG");
  await app.draws("1 change in view: sales rose 10%, from 100 to 110, on 10 Apr 2024.");
});

test("a label, its sentence and the table give one percentage, whatever kind of change it is", async (t) => {
  const app = await visit(t);
  const values = noise(400).map((jolt, row) => (row < 200 ? 100 + jolt : 108 + 9 * jolt));
  await app.open("both.txt", values.join("\n"));
  await eventually(async () => {
    const [, percent] = (await app.changes())[0].what.match(/rose ([\d.]+%)/);
    assert.equal(await app.page.locator("#change-rows .percent").textContent(), `+${percent}`);
    assert.ok((await app.plot.getAttribute("aria-label")).endsWith(`+${percent}`));
  });
});

test("the headline and the report say when a finding is weak", async (t) => {
  const app = await visit(t);
  await app.open(
    "faint.txt",
    noise(200, 3)
      .map((jolt, row) => jolt + (row < 100 ? 0 : 0.6))
      .join("\n"),
  );
  const [{ changes }] = await app.results();
  assert.ok(changes.length > 0 && changes.every(({ probability }) => probability < 0.9));
  await app.says(".headline", /\(weak evidence\)\.$/);
  assert.match(String((await app.download("Report")).bytes), /\(weak evidence\).*>weak</s);
});

test("at 1440 by 900 the limits are in view beside the chart", async (t) => {
  const app = await visit(t, { viewport: { width: 1440, height: 900 } });
  const { y, height } = await app.page.locator(".limits").boundingBox();
  assert.ok(y + height < 900);
});

test("the example of steps in a cycle opens with its planted changes alone", async (t) => {
  const app = await visit(t, { example: "cyclic" });
  const [{ changes, classes }] = await app.results();
  const planted = simulate({ scenario: "cyclic", seed: 1, length: classes.length }).changes;
  assert.equal(changes.length, planted.length);
  for (const [nth, { index }] of changes.entries()) assert.ok(Math.abs(index - planted[nth]) < 5);
});
