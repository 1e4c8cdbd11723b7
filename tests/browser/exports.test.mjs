import assert from "node:assert/strict";
import { test } from "node:test";
import Papa from "papaparse";
import { day, PACE, steps } from "./data.mjs";
import { useBrowser } from "./page.mjs";

const visit = useBrowser();

/** Runs the program on show, and returns what it logs. */
async function runProgram(app, file) {
  await app.tab("Code").click();
  const code = await app.page.locator("#snippet code").textContent();
  const body = code.replace(/^import (.*) from (.*);/gm, "const $1 = await load($2);");
  const logged = [];
  const run = new runProgram.constructor("load", "file", "console", body);
  await run((name) => import(name), file, { log: (value) => logged.push(value) });
  return logged.flat();
}

test("the changes, the labelled rows and the result agree with what was planted", async (t) => {
  const app = await visit(t);
  await app.open("My runs.csv", PACE);
  const [change, ...others] = await app.records("Changes CSV");
  assert.deepEqual(others, []);
  assert.deepEqual(
    [change.index, change.time, change.mode, change.channel, change.description],
    ["100", "2024-04-10", "hindsight", "pace", "pace fell from 15.2 to 9.1"],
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

test("the chart is saved as an opaque picture in the screen's pixels", async (t) => {
  const app = await visit(t, { deviceScaleFactor: 2 });
  const { bytes } = await app.download("Chart PNG");
  const picture = await app.page.evaluate(
    async (png) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(png)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const colours = new Set(new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer));
      const isOpaque = [...colours].every((colour) => colour >>> 24 === 255);
      return { width: image.width, isOpaque, hasFirstClass: colours.has(0xffb27200) };
    },
    [...bytes],
  );
  const width = await app.page.$eval("canvas", (canvas) => canvas.width);
  assert.deepEqual(picture, { width, isOpaque: true, hasFirstClass: true });
});

test("no exported text can run as a formula, and numbers stay numbers", async (t) => {
  const app = await visit(t);
  const cells = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "a;=1+1", 'b;"=1+1', "c\n=1+1"];
  const rows = steps([-5, -20]).map((value, row) => [day(row), value, cells[row % cells.length], row % 2]);
  await app.open("formulas.csv", Papa.unparse([["@when", '=HYPERLINK("x")', "+note", "class"], ...rows]));
  await app.listsChangesAt("10 Apr 2024");
  for (const label of ["Changes CSV", "Labelled rows CSV"]) {
    const text = new TextDecoder().decode((await app.download(label)).bytes);
    const asSpreadsheetsSplit = [...Papa.parse(text, { delimiter: "," }).data.flat(), ...text.split(/[;\t\n]/)];
    const formulas = asSpreadsheetsSplit.filter((cell) => /^[\s"]*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)));
    assert.deepEqual(formulas, [], label);
  }
  const [first] = await app.records("Labelled rows CSV");
  assert.equal(first["'+note"], "'=1+1");
  assert.equal(first['\'=HYPERLINK("x")'], String(rows[0][1]));
  assert.ok("class" in first && "class_" in first);
});

test("markup in names and cells stays text, in the page and in the program", async (t) => {
  const app = await visit(t);
  const [name, column, label] = ["<img src=x onerror=alert(1)>.csv", '<b id="made">"]);//', "<i id=made>cell</i>"];
  const rows = steps([1, 9]).map((value, row) => [value, row < 100 ? "__proto__" : label]);
  const file = Papa.unparse([[column, "constructor"], ...rows]);
  await app.open(name, file);
  await app.listsChangesAt("Point 100");
  const [{ what }] = await app.changes();
  assert.ok(what.includes(`${column} rose`) && what.includes(`constructor: “${label}” rose`), what);
  await app.plot.hover();
  await app.says(".readout", /<b id="made">/);
  await app.tab("How it was read").click();
  await app.says("#reading", /<b id="made">/);
  assert.deepEqual(
    (await runProgram(app, file)).map(({ index }) => index),
    [100],
  );
  await app.choose(name, "");
  await app.says("#problem", /<img src=x/);
  assert.equal(await app.page.locator("#made, main img").count(), 0);
});

test("the program on show gives the page's result", async (t) => {
  const app = await visit(t, { example: "mixed" });
  const exported = async () => {
    const { results } = JSON.parse((await app.download("Result JSON")).bytes);
    return results.flatMap(({ changes }) => changes.map(({ time, ...change }) => change));
  };
  const streamed = await exported();
  assert.ok(streamed.length > 0);
  assert.deepEqual((await runProgram(app)).slice(0, streamed.length), streamed);

  await app.open("runs.csv", PACE);
  await app.select("Compare with").selectOption("bocpd");
  await app.page.getByLabel("Sensitivity").fill("0.9");
  assert.deepEqual(await runProgram(app, PACE), await exported());
});
