import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "shiftpoint";
import { METRICS, noise, PACE, STAIRS, steps } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

test("hovering reads out the row, with its date", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.listsChangesAt("10 Apr 2024");
  const pace = PACE.split("\n")[1].split(",")[1];
  await eventually(async () => {
    await app.page.mouse.move(0, 0);
    await app.page.locator(".u-over").hover({ position: { x: 2, y: 80 } });
    const expected = new RegExp(
      `1 Jan 2024\\s+pace\\s+${pace}\\s+Expected\\s+15.2\\s+Class\\s+\\d+\\s+Run length\\s+0`,
    );
    assert.match(await app.page.locator(".readout").innerText(), expected);
  });
});

test("choosing a change zooms to it, and the mouse zooms and pans", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  await app.tab("Changes").click();
  await app.button("Point 200").click();
  await app.shows(100, 300);
  await app.button("Reset view").click();
  await app.shows(0, 399);

  await app.drag(0.25, 0.5);
  await app.shows(100, 200);
  await app.drag(0.75, 0.25);
  await app.shows(150, 250);
  await app.button("Zoom out").click();
  await app.shows(100, 300);
});

test("one spike among 40,000 rows stays visible, in a lane and in the compact view", async (t) => {
  const app = await visit(t);
  const values = noise(40_000).map((value, row) => (row === 30_001 ? 20 : value.toFixed(2)));
  const spikeAloneIn = (band) =>
    eventually(async () => {
      const places = await app.colouredPlaces(band);
      assert.deepEqual([...new Set(places.map(({ x }) => x.toFixed(2)))], ["0.75"]);
    });
  await app.open("long.txt", values.join("\n"));
  await app.says(".pane-heading", /^Hindsight · Adaptive: \d/);
  await spikeAloneIn({ top: 0, height: 85 });

  const rows = values.map((value, row) => `${value},${row % 2},${row % 3}`);
  await app.open("wide.csv", ["a,b,c", ...rows].join("\n"));
  await app.page.getByLabel("Analyse the series together").check();
  await app.page.getByLabel("Compact").check();
  await spikeAloneIn({ top: 86, height: 10 });
});

/** The first lane of a file's chart, at the tests' usual width. */
const LANE = { top: 68, height: 250 };
/** A simulated waveform's mix of classes. */
const MIX = { top: 304, height: 52 };

const distance = (a, b) => Math.hypot(...a.map((value, at) => value - b[at]));

/** The mean colour of a band between two shares of its width, and how far a tenth of its pixels stray from that. */
async function colourBetween(app, from, to, band = LANE) {
  const colours = (await app.colouredPlaces(band)).filter(({ x }) => x > from && x < to).map(({ colour }) => colour);
  const mean = [0, 1, 2].map((at) => colours.reduce((sum, colour) => sum + colour[at] / colours.length, 0));
  const distances = colours.map((colour) => distance(colour, mean)).sort((a, b) => a - b);
  return { mean, stray: distances[Math.floor(0.9 * distances.length)] };
}

test("a level reads as one colour, which it has again when it returns and keeps as the view moves", async (t) => {
  const app = await visit(t);
  await app.open("levels.txt", steps([0, 10, 20, 10]).join("\n"));
  // Live, no line of expected values lies over the dots.
  await app.page.getByRole("radio", { name: "Live" }).check();
  await app.says(".pane-heading", /^Live · Adaptive: 3 changes/);
  await app.shows(0, 399);
  const levels = await Promise.all([0, 0.25, 0.5, 0.75].map((from) => colourBetween(app, from + 0.02, from + 0.23)));
  const [low, middle, high, again] = levels.map(({ mean }) => mean);
  for (const { stray } of levels) assert.ok(stray < 45, `${stray}`);
  assert.ok(Math.min(distance(low, middle), distance(middle, high), distance(low, high)) > 100);
  assert.ok(distance(middle, again) < 20);

  await app.button("Point 300").click();
  await app.shows(200, 399);
  assert.ok(distance((await colourBetween(app, 0.55, 0.95)).mean, again) < 20);
});

test("a waveform is one click away, and its colours change with its rhythm", async (t) => {
  const app = await visit(t);
  await app.button("Waveform").click();
  await app.showing("Changing rhythm");
  const { length } = (await app.results())[0].classes;
  const [first, second] = simulate({ scenario: "waveform", seed: 1, length }).changes;
  await eventually(async () => {
    const found = (await app.changes()).map(({ when }) => Number(when.replace(/\D/g, "")));
    assert.ok(
      [first, second].every((planted) => found.some((index) => Math.abs(index - planted) < 40)),
      `${found}`,
    );
  });

  const between = async (from, to) => (await colourBetween(app, (from + 80) / length, (to - 80) / length, MIX)).mean;
  const middle = (first + second) / 2;
  const [before, early, late] = [await between(0, first), await between(first, middle), await between(middle, second)];
  const [within, across] = [distance(early, late), distance(before, early)];
  assert.ok(across > 30 && across > 3 * within, `${across} across the change, and ${within} within a rhythm`);
});

test("no two entries of the legend share a colour, by any method that has classes", async (t) => {
  for (const method of ["adaptive", "paper", "fixed"]) {
    const app = await visit(t, { example: `drill?method=${method}` });
    const colours = await app.page.$$eval(".legend .swatch", (all) => all.map(({ style }) => style.background));
    assert.ok(colours.length > 1, method);
    assert.equal(new Set(colours).size, colours.length, method);
  }
});

test("spikes do not flatten a lane", async (t) => {
  const app = await visit(t);
  const values = steps([10, 12], 500).map((value, row) => (row % 40 === 10 ? value + 9 + (row % 7) * row : value));
  await app.open("spiky.txt", values.join("\n"));
  await app.listsChangesAt("Point 500");
  const places = await app.colouredPlaces(LANE);
  const heightOf = (some) => some.map(({ y }) => y).sort((a, b) => a - b)[some.length >> 1];
  const [before, after] = [places.filter(({ x }) => x < 0.5), places.filter(({ x }) => x > 0.5)].map(heightOf);
  assert.ok(before - after > 0.5, `the step takes ${before - after} of the lane`);
});

test("on a phone the page fits, the result comes before the settings, and the canvas has the screen's pixels", async (t) => {
  const app = await visit(t, { viewport: { width: 360, height: 740 }, deviceScaleFactor: 3, isMobile: true });
  await app.open("metrics.csv", METRICS);
  assert.equal(await app.page.evaluate(() => document.documentElement.scrollWidth), 360);
  await app.open("runs.csv", PACE);
  const boxes = ["#verdict", ".plot", "#event-rows", "#sensitivity", "#method"].map((part) =>
    app.page.locator(part).boundingBox(),
  );
  const tops = (await Promise.all(boxes)).map(({ y }) => y);
  assert.deepEqual(
    tops,
    tops.toSorted((a, b) => a - b),
  );
  assert.ok(tops[1] < 740 / 1.5, "the chart begins on the first screen");
  await app.select("Compare with").selectOption("bocpd");
  await app.says("#panes", /BOCPD: \d/);
  for (const tab of ["Events", "Changes", "How it was read", "Code"]) {
    await app.tab(tab).click();
    assert.equal(await app.page.evaluate(() => document.documentElement.scrollWidth), 360, tab);
  }
  assert.equal(await app.page.$eval("canvas", (canvas) => canvas.width / canvas.clientWidth), 3);
});

test("two fingers zoom and one pans", async (t) => {
  const app = await visit(t, { hasTouch: true });
  await app.open("stairs.txt", STAIRS);
  await app.shows(0, 399);
  const screen = await app.page.context().newCDPSession(app.page);
  const swipe = async (...places) => {
    const { x, y, width } = await app.page.locator(".u-over").boundingBox();
    for (const [nth, shares] of places.entries()) {
      const touchPoints = shares.map((share, id) => ({ id, x: x + share * width, y: y + 80 }));
      await screen.send("Input.dispatchTouchEvent", { type: nth === 0 ? "touchStart" : "touchMove", touchPoints });
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await swipe([0.4, 0.6], [0.35, 0.65], [0.3, 0.7]);
  await app.shows(100, 300);
  await swipe([0.5], [0.6], [0.75]);
  await app.shows(50, 250);
});
