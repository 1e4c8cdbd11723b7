import assert from "node:assert/strict";
import { test } from "node:test";
import { noise, PACE, STAIRS } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

/** Where a band of the plot has strong colour, as data has and text or a grid line has not. As shares of its width. */
function colouredPlaces(app, band) {
  return app.page.$eval(
    ".plot",
    (plot, { top, height }) => {
      const { offsetLeft, clientWidth } = plot.querySelector(".u-over");
      const { data } = plot.querySelector("canvas").getContext("2d").getImageData(offsetLeft, top, clientWidth, height);
      const places = [];
      for (let at = 0; at < data.length / 4; at++) {
        const [red, green, blue, alpha] = data.subarray(4 * at, 4 * at + 4);
        const isStrong = alpha > 200 && Math.max(red, green, blue) - Math.min(red, green, blue) > 60;
        if (isStrong) places.push((at % clientWidth) / clientWidth);
      }
      return places;
    },
    band,
  );
}

test("hovering reads out the row, with its date", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.listsChangesAt("10 Apr 2024");
  const pace = PACE.split("\n")[1].split(",")[1];
  await eventually(async () => {
    await app.page.mouse.move(0, 0);
    await app.page.locator(".u-over").hover({ position: { x: 2, y: 80 } });
    const expected = new RegExp(`1 Jan 2024\\s+pace\\s+${pace}\\s+Class\\s+\\d+\\s+Run length\\s+0`);
    assert.match(await app.page.locator(".readout").innerText(), expected);
  });
});

test("choosing a change zooms to it, and the mouse zooms and pans", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  await app.button("Point 200").click();
  await app.shows(100, 300);
  await app.button("Reset view").click();
  await app.shows(0, 399);

  const drag = async (from, to) => {
    const { x, y, width } = await app.page.locator(".u-over").boundingBox();
    await app.page.mouse.move(x + from * width, y + 80);
    await app.page.mouse.down();
    await app.page.mouse.move(x + to * width, y + 80, { steps: 4 });
    await app.page.mouse.up();
  };
  await drag(0.25, 0.5);
  await app.shows(100, 200);
  await drag(0.75, 0.25);
  await app.shows(150, 250);
  await app.button("Zoom out").click();
  await app.shows(100, 300);
});

test("one spike among 200,000 rows stays visible, in a lane and in the compact view", async (t) => {
  const app = await visit(t);
  const values = noise(200_000).map((value, row) => (row === 150_001 ? 20 : value.toFixed(2)));
  const spikeAloneIn = (band) =>
    eventually(async () => {
      const places = await colouredPlaces(app, band);
      assert.deepEqual([...new Set(places.map((place) => place.toFixed(2)))], ["0.75"]);
    });
  await app.open("long.txt", values.join("\n"));
  await app.says(".pane-heading", /^Hindsight\s+Adaptive: \d/);
  await spikeAloneIn({ top: 0, height: 120 });

  const rows = values.map((value, row) => `${value},${row % 2},${row % 3}`);
  await app.open("wide.csv", ["a,b,c", ...rows].join("\n"));
  await app.page.getByLabel("Compact").check();
  await spikeAloneIn({ top: 64, height: 10 });
});

test("a class keeps its colour as the view moves", async (t) => {
  const app = await visit(t);
  await app.open("stairs.txt", STAIRS);
  await app.shows(0, 399);
  const legend = () =>
    app.page.$$eval(".legend .swatch", (swatches) =>
      swatches.map((swatch) => [swatch.parentElement.textContent, getComputedStyle(swatch).backgroundColor]),
    );
  const before = new Map(await legend());
  await app.button("Point 300").click();
  await app.shows(200, 399);
  const still = (await legend()).filter(([id]) => before.has(id));
  assert.ok(still.length > 0 && still.length < before.size);
  for (const [id, colour] of still) assert.equal(colour, before.get(id));
});

test("on a phone the page fits, and the canvas has the screen's pixels", async (t) => {
  const app = await visit(t, { viewport: { width: 360, height: 740 }, deviceScaleFactor: 3, isMobile: true });
  await app.open("runs.csv", PACE);
  await app.select("Compare with").selectOption("bocpd");
  await app.says("#panes", /BOCPD: \d/);
  for (const tab of ["Changes", "How it was read", "Code"]) {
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
