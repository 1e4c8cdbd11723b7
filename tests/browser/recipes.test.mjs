// Bundles each recipe of docs/charts.md as it stands, and looks for its marks on the canvas.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { build } from "esbuild";
import { examplesIn, ROOT } from "../docs/markdown.mjs";
import { launchChromium } from "../support/chromium.mjs";
import { steps } from "./data.mjs";

const values = steps([10, 20, 5]);
const times = values.map((_, row) => Date.UTC(2024, 0, 1 + row));
const PLANTED = [100, 200];

/** In the browser, each draws its chart, and returns the canvas and where the library puts each row on it. */
const DRAW = {
  "uplot-changes.js": async ({ times, values }) => {
    const plot = recipe.plotChanges(document.body, times, values);
    await new Promise(requestAnimationFrame);
    return { canvas: plot.ctx.canvas, places: times.map((time) => plot.valToPos(time, "x", true)) };
  },
  "chartjs-changes.js": ({ times, values }) => {
    const chart = recipe.chartChanges(document.body.appendChild(document.createElement("canvas")), times, values);
    return { canvas: chart.canvas, places: times.map((_, row) => chart.scales.x.getPixelForValue(row)) };
  },
};

/** The rows at which a crimson line runs down most of the canvas. */
function markedRows({ canvas, places }) {
  const context = canvas.getContext("2d");
  return [...places.keys()].filter((row) => {
    const { data } = context.getImageData(Math.floor(places[row]), 0, 1, canvas.height);
    const crimson = data.filter((red, at) => at % 4 === 0 && red > 200 && data[at + 1] < 60 && data[at + 3] > 100);
    return crimson.length > canvas.height / 2;
  });
}

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser.close());

const recipes = new Map(examplesIn("docs/charts.md").map(({ code }) => [code.match(/^\/\/ (\S+)\n/)?.[1], code]));

test("each recipe has a test", () => assert.deepEqual([...recipes.keys()], Object.keys(DRAW)));

for (const [name, contents] of recipes) {
  test(`${name} draws a line at each planted change, and nowhere else`, async () => {
    const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, globalName: "recipe" };
    const page = await browser.newPage();
    await page.addScriptTag({ content: (await build(options)).outputFiles[0].text });
    const chart = await page.evaluateHandle(DRAW[name], { times, values });
    assert.deepEqual(await chart.evaluate(markedRows), PLANTED);
  });
}
