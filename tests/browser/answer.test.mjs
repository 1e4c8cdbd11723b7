// The headline, the table, and the controls that narrow them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { noise, SALES } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

const [APRIL, JULY, OCTOBER] = ["10 Apr 2024", "19 Jul 2024", "27 Oct 2024"];

async function visitSales(t) {
  const app = await visit(t);
  await app.open("sales.csv", SALES);
  await app.listsChangesAt(APRIL, JULY, OCTOBER);
  await app.tab("Events").waitFor();
  await app.tab("Changes").click();
  return app;
}

test("the headline counts the events and gives the largest, which the chart labels first", async (t) => {
  const app = await visitSales(t);
  await app.says(
    ".headline",
    /^2 lasting events and 1 passing\. The largest that lasts: sales fell 50%, from 110 to 55, on 19 Jul 2024, and part of that still holds: it is now about 77\.$/,
  );
  assert.match(
    await app.plot.getAttribute("aria-label"),
    /19 Jul 2024: −50%\. 27 Oct 2024: \+40%\. 10 Apr 2024: \+10%$/,
  );
});

test("the table has each change's shift, percentage and size, and sorts by them", async (t) => {
  const app = await visitSales(t);
  const column = (name) => app.page.locator(`#change-rows .${name}`).allTextContents();
  assert.deepEqual(await column("shift"), ["+10", "−55", "+22"]);
  assert.deepEqual(await column("percent"), ["+10%", "−50%", "+40%"]);
  // The noise has an sd of a tenth.
  const sizes = (await column("size")).map((size, nth) => Number.parseFloat(size) / [100, 550, 220][nth]);
  for (const ratio of sizes) assert.ok(ratio > 0.6 && ratio < 1.5, `${sizes}`);

  for (const [heading, ...order] of [
    ["Size", JULY, OCTOBER, APRIL],
    ["Size", APRIL, OCTOBER, JULY],
    ["Percent", OCTOBER, APRIL, JULY],
    ["When", APRIL, JULY, OCTOBER],
  ]) {
    await app.button(heading).click();
    await app.listsChangesAt(...order);
  }
});

test("the table follows the zoom, but choosing a row keeps the others", async (t) => {
  const app = await visitSales(t);
  await app.plot.press("+");
  await app.plot.press("+");
  await app.listsChangesAt(JULY);
  await app.says("#in-view", /1 of 3 changes/);
  await app.button("Show all").click();
  await app.button(APRIL).click();
  await app.says("#change-rows [aria-current=true]", /10 Apr/);
  await app.listsChangesAt(APRIL, JULY, OCTOBER);
});

test("each control narrows what is reported, and the headline says how", async (t) => {
  const app = await visitSales(t);
  for (const [label, text, said, ...left] of [
    ["Least change", "20%", /Only changes of at least 20%/, JULY, OCTOBER],
    ["Least change", "30", /Only changes of at least 30 /, JULY],
    ["Most changes", "2", /Only the largest changes are reported, up to 2/, JULY, OCTOBER],
    ["Since", "2024-08-01", /Only changes since 1 Aug 2024/, OCTOBER],
  ]) {
    await app.enter(label, text);
    await app.listsChangesAt(...left);
    await app.says("#notes", said);
    await app.enter(label, "");
    await app.listsChangesAt(APRIL, JULY, OCTOBER);
  }
  await app.select("Direction").selectOption("Rises");
  await app.listsChangesAt(APRIL, OCTOBER);
  await app.says("#notes", /Only rises/);

  await app.enter("Least change", "a lot");
  assert.match(await app.page.$eval("#least", (field) => field.validationMessage), /such as 5%/);
});

test("a change whose start is in doubt shows its interval", async (t) => {
  const app = await visit(t);
  const values = noise(1200).map((jolt, row) => jolt + (row < 600 ? 0 : 0.8));
  await app.open("faint.txt", values.join("\n"));
  const [{ changes }] = await app.results();
  const [first, last] = changes[0].interval;
  assert.ok(first < last);
  await eventually(async () =>
    assert.equal(await app.page.locator(".when small").first().innerText(), `${first} to ${last}`),
  );
});

test("a cycle is told of, is drawn through the data, and can be taken out to show a step smaller than its swing", async (t) => {
  const app = await visit(t);
  const rows = noise(24 * 40).map((jolt, hour) => {
    const load = 100 + 30 * Math.sin((2 * Math.PI * hour) / 24) + (hour < 24 * 20 ? 0 : 10) + jolt / 2;
    return `${new Date(Date.UTC(2024, 0, 1, hour)).toISOString()},${load.toFixed(2)}`;
  });
  await app.open("load.csv", ["time,load", ...rows].join("\n"));
  await app.listsChangesAt("21 Jan 2024, 00:00");
  await app.says("#notes", /load repeats every day/);

  const { width } = await app.page.locator(".u-over").boundingBox();
  for (const hour of [246, 258, 726, 738]) {
    await app.page.locator(".u-over").hover({ position: { x: (width * hour) / rows.length, y: 120 } });
    await eventually(async () => {
      const [, load, expected] = (await app.page.locator(".readout").innerText()).match(
        /load\s+(\S+)\s+Expected\s+(\S+)/,
      );
      assert.ok(Math.abs(load - expected) < 4 && Math.abs(load - 105) > 15, `${load}, expected ${expected}`);
    });
  }

  /** Whether nearly all the dots after the step are higher than nearly all those before it. */
  const areApart = async () => {
    const places = await app.colouredPlaces({ top: 68, height: 250 });
    const heights = (some) => some.map(({ y }) => y).sort((a, b) => a - b);
    const [before, after] = [places.filter(({ x }) => x < 0.49), places.filter(({ x }) => x > 0.51)].map(heights);
    return after[Math.floor(0.95 * after.length)] < before[Math.floor(0.05 * before.length)];
  };
  assert.equal(await areApart(), false);
  await app.page.getByLabel("Take out the cycle").check();
  await eventually(async () => assert.ok(await areApart()));

  await app.select("Period").selectOption("None");
  await app.page.getByLabel("Take out the cycle").waitFor({ state: "hidden" });
});

test("a series that drifts far with no change is not said to have stayed put", async (t) => {
  const app = await visit(t);
  await app.open("heap.csv", ["heap", ...noise(401).map((jolt, row) => 200 + row / 2 + jolt / 10)].join("\n"));
  await app.says(
    ".headline",
    /^A gradual move: heap drifted up \d+%, from 2\d\d to [34]\d\d, with no single change\.$/,
  );
});

test("a higher sensitivity is advised only where it could help", async (t) => {
  const app = await visit(t);
  await app.open("three.txt", "1\n2\n1");
  await app.says("#answer", /^No change\.\s+With only 3 rows, a change is hard to tell from noise\.$/);
  await app.open("flat.txt", "5\n".repeat(50));
  await app.says("#notes", /higher sensitivity/);
  await app.page.getByLabel("Sensitivity").fill("1");
  await app.says("#notes", /^$/);
});
