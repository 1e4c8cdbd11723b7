import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import Papa from "papaparse";
import { day, METRICS, PACE, SALES, SHOPS, steps } from "./data.mjs";
import { recordWriting, useBrowser } from "./page.mjs";

const visit = useBrowser();

test("the changes, the labelled rows and the result agree with what was planted", async (t) => {
  const app = await visit(t);
  await app.open("My runs.csv", PACE);
  const [change, ...others] = await app.records("Changes CSV");
  assert.deepEqual(others, []);
  assert.deepEqual(
    [change.index, change.time, change.mode, change.channel, change.description],
    ["100", "2024-04-10", "hindsight", "pace", "pace fell 40%, from 15.2 to 9.1"],
  );

  const rows = await app.records("Labelled rows CSV");
  assert.deepEqual(Object.keys(rows[0]), ["index", "date", "pace", "class", "run_length", "segment", "regime"]);
  assert.deepEqual(
    rows.map(({ date, pace }) => `${date},${pace}`),
    PACE.split("\n").slice(1),
  );
  assert.equal(rows.map(({ segment }) => segment).join(""), "0".repeat(100) + "1".repeat(100));

  const { name, bytes } = await app.download("Result JSON");
  assert.equal(name, "my-runs-result.json");
  const [{ segments, runLengths }] = JSON.parse(bytes).results;
  assert.deepEqual(
    segments.map(({ start, end }) => `${start}-${end}`),
    ["0-100", "100-200"],
  );
  assert.equal(runLengths[150], 50);
});

test("the chart is saved as an opaque picture, with a label above each change", async (t) => {
  const app = await visit(t, { prepare: (context) => context.addInitScript(recordWriting) });
  await app.open("sales.csv", SALES);
  await app.page.evaluate(() => written.splice(0));
  const { bytes } = await app.download("Chart PNG");
  const words = await app.page.evaluate(() => written);
  for (const label of ["sales.csv", "+10%", "10 Apr 2024", "−50%", "19 Jul 2024", "+40%", "27 Oct 2024"]) {
    assert.ok(words.includes(label), label);
  }
  const picture = await app.page.evaluate(
    async (png) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(png)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const middle = context.getImageData(0, image.height / 4, image.width, image.height / 2);
      const colours = [...new Set(new Uint32Array(middle.data.buffer))];
      const isStrong = (colour) => Math.abs((colour & 255) - ((colour >> 16) & 255)) > 100;
      return {
        width: image.width,
        isOpaque: colours.every((colour) => colour >>> 24 === 255),
        hasData: colours.some(isStrong),
      };
    },
    [...bytes],
  );
  assert.deepEqual(picture, { width: 2080, isOpaque: true, hasData: true });
});

test("the summary gives the events as text, those that last first", async (t) => {
  const app = await visit(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await app.open("sales.csv", SALES);
  await app.says("#verdict", /2 lasting events/);
  await app.button("Copy summary").click();
  await app.button("Copied").waitFor();
  assert.equal(
    await app.page.evaluate(() => navigator.clipboard.readText()),
    `sales.csv
400 rows, 1 Jan 2024 to 3 Feb 2025.

2 lasting events and 1 passing:
- sales fell 50%, from 110 to 55, on 19 Jul 2024, and part of that still holds: it is now about 77
- sales rose 40%, from 55 to 77, on 27 Oct 2024, and that still holds
- sales was 10% higher, at 110 instead of 100, for 3.3 months from 10 Apr 2024, and has since gone past the old level

Found by shiftpoint, with hindsight.`,
  );
});

test("the report stands alone: it has the charts and findings, keeps text as text, and asks for nothing", async (t) => {
  const app = await visit(t, { colorScheme: "dark" });
  const [title, column] = ["</title><script>alert(1)</script>.csv", '"><img src=//x id=made>&amp;'];
  await app.open(title, METRICS.replace("latency", Papa.unparse([[column]])));
  const { bytes } = await app.download("Report");

  const page = await app.page.context().newPage();
  await page.setContent(String(bytes));
  assert.equal(await page.locator("h1").textContent(), title);
  assert.deepEqual(await page.locator("h2").allTextContents(), [column, "disk", "No change in 2 other series"]);
  assert.match(await page.locator(".answer").textContent(), /^2 lasting events in 2 of 4 series/);
  assert.ok((await page.locator("tbody").first().innerText()).includes(`${column} rose 25%, from 200 to 250`));
  assert.equal(await page.locator("script, link, #made, [href], [src]:not([src^='data:image/png'])").count(), 0);
  assert.deepEqual(await page.$$eval("img", (all) => all.map((one) => one.naturalWidth)), [2080, 2080]);
  assert.doesNotMatch(await page.locator("style").textContent(), /url\(|@import/);
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => axe.run({ preload: false }))).violations, []);
});

test("an overview exports the rows and changes of every series", async (t) => {
  const app = await visit(t);
  await app.open("shops.csv", SHOPS);
  const changes = (await app.records("Changes CSV")).map(({ channel, time }) => `${channel} ${time}`);
  assert.deepEqual(changes, ["north: sales 2024-02-20", "south: sales 2024-04-10"]);
  const rows = (await app.records("Labelled rows CSV")).map(
    (row) => `${row.date},${row.series.split(":")[0]},${row.value}`,
  );
  assert.deepEqual(rows.sort(), SHOPS.split("\n").slice(1).sort());
  await app.download("Chart PNG");
});

test("no exported text can run as a formula, and numbers stay numbers", async (t) => {
  const app = await visit(t);
  const cells = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "a;=1+1", 'b;"=1+1', "c\n=1+1"];
  const rows = steps([-5, -20]).map((value, row) => [day(row), value, cells[row % cells.length], row % 2]);
  await app.open("formulas.csv", Papa.unparse([["@when", '=HYPERLINK("x")', "+note", "class"], ...rows]));
  await app.listsChangesAt("10 Apr 2024");
  const assertHarmless = async (label) => {
    const text = new TextDecoder().decode((await app.download(label)).bytes);
    const asSpreadsheetsSplit = [...Papa.parse(text, { delimiter: "," }).data.flat(), ...text.split(/[;\t\n]/)];
    const formulas = asSpreadsheetsSplit.filter((cell) => /^[\s"]*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)));
    assert.deepEqual(formulas, [], label);
  };
  await assertHarmless("Changes CSV");
  await assertHarmless("Labelled rows CSV");
  await app.button('=HYPERLINK("x")').click();
  await app.showing('formulas.csv › =HYPERLINK("x")');
  await assertHarmless("Labelled rows CSV");
  const [first] = await app.records("Labelled rows CSV");
  assert.equal(first["'+note"], "'=1+1");
  assert.equal(first['\'=HYPERLINK("x")'], String(rows[0][1]));
  assert.ok("class" in first && "class_" in first);
});

test("markup in names and cells stays text in the page", async (t) => {
  const app = await visit(t);
  const [name, column, label] = ["<img src=x onerror=alert(1)>.csv", '<b id="made">"]);//', "<i id=made>cell</i>"];
  const rows = steps([1, 9]).map((value, row) => [value, row < 100 ? "__proto__" : label]);
  const file = Papa.unparse([[column, "constructor"], ...rows]);
  await app.open(name, file);
  await app.says("#cards", /<b id="made">/);
  await app.page.getByLabel("Analyse the series together").check();
  await app.listsChangesAt("Point 100");
  const [{ what }] = await app.changes();
  assert.ok(what.includes(`${column} rose`) && what.includes(`“${label}” in constructor rose`), what);
  await app.plot.hover();
  await app.says(".readout", /<b id="made">/);
  await app.tab("How it was read").click();
  await app.says("#reading", /<b id="made">/);
  await app.choose(name, "");
  await app.says("#problem", /<img src=x/);
  assert.equal(await app.page.locator("#made, main img").count(), 0);
});
