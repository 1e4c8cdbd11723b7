// The page's main paths in each browser engine. One that cannot be set up here is skipped, by name and with the reason.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ENGINES, Unavailable } from "../support/engines.mjs";
import { scratchFolder } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";
import { METRICS, PACE } from "./data.mjs";
import { eventually, SITE } from "./page.mjs";

/** In the page, keeps each file that it saves. The drivers have no common way to fetch a download. */
function keepSavedFiles() {
  const blobs = new Map();
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  };
  window.saved = {};
  HTMLAnchorElement.prototype.click = async function () {
    window.saved[this.download] = await blobs.get(this.href).text();
  };
}

function fileOf(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const PATHS = {
  async starts({ says }) {
    await says("#event-rows", /^31 Jan 2001.*90 days/);
  },

  async streams({ browser, textOf, says }) {
    await browser.click('button[value="steps"]');
    await says(".pane-heading", /^Live.*[1-9]\d* changes/);
    const before = await textOf("#change-rows button");
    await browser.evaluate(() => {
      const speed = Object.assign(document.getElementById("speed"), { value: "300" });
      speed.dispatchEvent(new Event("change"));
    });
    if ((await textOf("#play")) === "Play") await browser.click("#play");
    await eventually(async () => assert.notEqual(await textOf("#change-rows button"), before));
    await browser.click("#play");
    await says("#play", /Play/);
  },

  async "opens a wide file"({ browser, says }) {
    await browser.upload("#file", fileOf("metrics.csv", METRICS));
    await says("#cards", /^latency1 change.*disk1 change.*cpuno change/);
  },

  async "opens a file"({ browser, says }) {
    await browser.upload("#file", fileOf("runs.csv", PACE));
    await says("#change-rows", /^10 Apr 2024.*pace fell.* from 15\.2 to 9\.1/);
    await says(".pane-heading", /^Hindsight.* 1 change/);
    await says("#problem", /^$/);
  },

  async exports({ browser }) {
    await browser.evaluate(keepSavedFiles);
    for (const [name, content] of [
      ["changes.csv", /\n100,2024-04-10,/],
      ["rows.csv", /\n199,2024-07-18,/],
      ["result.json", /"index":100\b/],
      ["chart.png", /^.PNG/],
      ["report.html", /1 lasting event.*<img src="data:image\/png;base64,[^"]{10000}/s],
    ]) {
      const button = `button[name="${name.split(".")[0]}"]:enabled`;
      await eventually(() => browser.click(button));
      await eventually(async () =>
        assert.match(await browser.evaluate((file) => window.saved[file], `runs-${name}`), content),
      );
    }
  },
};

for (const [engine, start] of Object.entries(ENGINES)) {
  test(`the main paths in ${engine}`, async (t) => {
    const browser = await start().catch((error) => {
      if (!(error instanceof Unavailable)) throw error;
      t.skip(`${engine} could not be run. ${error.message}`);
    });
    if (!browser) return;
    const site = await serve(SITE);
    t.after(() => Promise.all([browser.close(), site.close()]));
    t.diagnostic(`${engine} ${browser.version}`);

    const textOf = (selector) => browser.evaluate((one) => document.querySelector(one)?.textContent, selector);
    const says = (selector, pattern) =>
      eventually(async () => assert.match(await textOf(selector), pattern)).catch(async (error) => {
        t.diagnostic(`The page shows: ${await textOf("#title")}; ${await textOf("#problem")}`);
        throw error;
      });
    await browser.goto(site.url);
    for (const [name, path] of Object.entries(PATHS)) await t.test(name, () => path({ browser, textOf, says }));
  });
}
