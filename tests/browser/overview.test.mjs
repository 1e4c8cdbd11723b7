// Files that hold several series.

import assert from "node:assert/strict";
import { test } from "node:test";
import { METRICS, noise, SHOPS } from "./data.mjs";
import { useBrowser } from "./page.mjs";

const visit = useBrowser();

test("several columns open as an overview, those that changed first, and choosing one opens it", async (t) => {
  const app = await visit(t);
  await app.open("metrics.csv", METRICS);
  await app.hasCards("latency", "disk", "cpu", "queue");
  await app.says(
    ".headline",
    /^2 lasting events in 2 of 4 series\. The largest: latency rose 25%, from 200 to 250, on 30 May/,
  );
  await app.listsChangesAt("30 May 2024", "10 Apr 2024");

  await app.button("disk").click();
  await app.showing("metrics.csv › disk");
  await app.listsChangesAt("10 Apr 2024");
  await app.page.getByRole("radio", { name: "Live" }).check();
  await app.says(".pane-heading", /^Live · Adaptive: 1 change/);

  await app.button("All 4 series").click();
  await app.hasCards("latency", "disk", "cpu", "queue");
  await app.button("30 May 2024").click();
  await app.showing("metrics.csv › latency");
  await app.says("#change-rows [aria-current=true]", /30 May 2024/);
});

test("a switch analyses the columns together", async (t) => {
  const app = await visit(t);
  await app.open("metrics.csv", METRICS);
  const together = app.page.getByLabel("Analyse the series together");
  await together.check();
  await app.listsChangesAt("10 Apr 2024", "30 May 2024");
  await app.plot.hover();
  await app.says(".readout", /cpu.*disk.*queue.*latency/s);
  await together.uncheck();
  await app.hasCards("latency", "disk", "cpu", "queue");
});

test("stacked series are never interleaved, apart or together", async (t) => {
  const app = await visit(t);
  await app.open("shops.csv", SHOPS);
  await app.hasCards("south: sales", "north: sales");
  await app.listsChangesAt("10 Apr 2024", "20 Feb 2024");
  assert.equal(await app.page.locator("#doubts").innerText(), "");

  await app.page.getByLabel("Analyse the series together").check();
  await app.listsChangesAt("20 Feb 2024", "10 Apr 2024");
  await app.says("#about", /^150 rows/);
});

async function checkManySeries(t, firstSeed) {
  const app = await visit(t);
  const names = Array.from(
    { length: 14 },
    (_, nth) => `production.eu-west.checkout.database.connection_pool.wait_${nth}`,
  );
  const columns = names.map((_, nth) =>
    noise(120, firstSeed + nth).map((jolt, row) => jolt + (nth > 10 && row >= 60 ? 20 * nth : 0)),
  );
  await app.open("wide.csv", [names, ...columns[0].map((_, row) => columns.map((values) => values[row]))].join("\n"));
  await app.says("#verdict", /of 14 series/);
  assert.match(await app.page.locator(".headline").innerText(), /^1 lasting event in 3 of 14 series: .* at point 60/);
  await app.says("#card-pager", /1 to 12 of 14/);
  const shown = await app.page.locator("#cards button").allTextContents();
  assert.deepEqual(shown.slice(0, 3).sort(), names.slice(11));
  assert.ok(
    await app.page.$$eval("#cards button", (all) =>
      all.every((one) => one.offsetWidth <= one.parentElement.offsetWidth),
    ),
  );
  await app.page.locator("#card-pager").getByText("Next").click();
  await app.hasCards(names[9], names[10]);
}

test("many series come a page at a time with their full names, and those that moved together are told of", (t) =>
  checkManySeries(t, 20));

test("series of noise are not said to have moved with the three that did", (t) => checkManySeries(t, 0));
