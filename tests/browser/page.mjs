// A user's view of the built page, for the tests beside this file.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { setUpHeadlessShell } from "../../scripts/setup/chromium.mjs";
import { launchChromium } from "../support/chromium.mjs";
import { serve } from "../support/serve.mjs";

export const SITE = fileURLToPath(new URL("../../www/dist", import.meta.url));

/** Only a failure waits this long. */
const PATIENCE_MS = 90_000;

/**
 * Starts a browser and a server for one test file, and returns a function that opens the page in a fresh profile.
 * The site is under a sub-path throughout, and a test fails if the page throws, logs an error or calls another host.
 */
export function useBrowser() {
  let browser;
  let site;
  before(async () => {
    browser = await launchChromium({ executablePath: setUpHeadlessShell() });
    site = await serve(SITE, { base: "/tools/changes/" });
  });
  after(() => Promise.all([browser.close(), site.close()]));

  return async (t, { example = "", url = site.url, allowedErrors = /^$/, prepare, starts = true, ...options } = {}) => {
    // With reduced motion a stream waits to be played, which keeps tests still and cheap.
    const context = await browser.newContext({ reducedMotion: "reduce", ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const faults = [];
    context.on("weberror", (event) => faults.push(event.error().message));
    context.on("console", (message) => {
      if (message.type() === "error" && !allowedErrors.test(message.text())) faults.push(message.text());
    });
    context.on("request", (request) => {
      const address = request.url();
      if (!address.startsWith(url) && !address.startsWith("blob:")) faults.push(`requested ${address}`);
    });
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    await prepare?.(context);
    const app = new App(await context.newPage());
    await app.page.goto(example ? `${url}#${example}` : url);
    if (starts) await app.settled();
    return app;
  };
}

/** In the page, keeps all that is written on any canvas. */
export function recordWriting() {
  window.written = [];
  for (const { prototype } of [CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D]) {
    const { fillText } = prototype;
    prototype.fillText = function (text, ...place) {
      written.push(text);
      fillText.call(this, text, ...place);
    };
  }
}

/** Retries some assertions until they hold, since the page answers through a worker. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resume) => setTimeout(resume, 50));
    }
  }
}

class App {
  constructor(page) {
    this.page = page;
    this.plot = page.getByRole("application").first();
    this.alert = page.getByRole("alert");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  select(name) {
    return this.page.getByRole("combobox", { name, exact: true }).first();
  }

  tab(name) {
    return this.page.getByRole("tab", { name });
  }

  /** Waits until no work is in hand and there is a chart. */
  settled() {
    return this.page.locator('#plots[aria-busy="false"] [aria-label^="Chart"]:visible').first().waitFor();
  }

  /** Waits until a source with this title has been analysed. */
  async showing(title) {
    await eventually(async () => assert.equal(await this.page.locator("#title").textContent(), title));
    await this.settled();
  }

  choose(name, content) {
    return this.page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async open(name, content) {
    await this.choose(name, content);
    await this.showing(name);
  }

  /** Waits until the text of the one element that a selector finds matches. */
  says(selector, pattern) {
    return eventually(async () => assert.match(await this.page.locator(selector).innerText(), pattern));
  }

  /** The table of changes, as text. */
  changes() {
    return this.page.$$eval("#change-rows tr", (rows) =>
      rows.map((row) => ({
        when: row.querySelector("button").textContent,
        what: row.querySelector(".what").textContent,
      })),
    );
  }

  /** Waits until some text has been written on a canvas. It needs `recordWriting`. */
  draws(text) {
    return eventually(async () => assert.ok(await this.page.evaluate((one) => written.includes(one), text), text));
  }

  /** Drags the mouse between two shares of the plot's width. */
  async drag(from, to) {
    const { x, y, width } = await this.page.locator(".u-over").boundingBox();
    await this.page.mouse.move(x + from * width, y + 120);
    await this.page.mouse.down();
    await this.page.mouse.move(x + to * width, y + 120, { steps: 4 });
    await this.page.mouse.up();
  }

  /** The names in the overview, once it has them. */
  hasCards(...expected) {
    return eventually(async () =>
      assert.deepEqual(await this.page.locator("#cards button:visible").allTextContents(), expected),
    );
  }

  /** Types into a field, and waits for the analysis that follows. */
  async enter(label, text) {
    const field = this.page.getByLabel(label, { exact: true });
    await field.fill(text);
    await field.press("Enter");
    await this.settled();
  }

  /** The JSON export's result for each method or series. */
  async results() {
    return JSON.parse((await this.download("Result JSON")).bytes).results;
  }

  listsChangesAt(...expected) {
    return eventually(async () => {
      const times = (await this.changes()).map(({ when }) => when);
      assert.deepEqual(times, expected);
    });
  }

  async download(label) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(label).click()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** An exported CSV file as records. */
  async records(label) {
    const { bytes } = await this.download(label);
    return Papa.parse(new TextDecoder().decode(bytes), { header: true, delimiter: ",", skipEmptyLines: true }).data;
  }

  /** The first and last index in view, as the read-out gives them at the plot's edges. */
  async view() {
    const area = this.page.locator(".u-over").first();
    const { width } = await area.boundingBox();
    const indexAt = async (x) => {
      await this.page.mouse.move(0, 0);
      await area.hover({ position: { x, y: 60 } });
      const when = await this.page.locator(".readout strong").first().filter({ visible: true }).innerText();
      return Number(when.replace(/\D/g, ""));
    };
    return { from: await indexAt(2), to: await indexAt(width - 2) };
  }

  /** Where a band of the plot has strong colour, as data has and text or a grid line has not. As shares of the band. */
  colouredPlaces(band) {
    return this.page.$eval(
      ".plot",
      (plot, { top, height }) => {
        const { offsetLeft, clientWidth } = plot.querySelector(".u-over");
        const { data } = plot
          .querySelector("canvas")
          .getContext("2d")
          .getImageData(offsetLeft, top, clientWidth, height);
        const places = [];
        for (let at = 0; at < data.length / 4; at++) {
          const [red, green, blue, alpha] = data.subarray(4 * at, 4 * at + 4);
          if (alpha < 200 || Math.max(red, green, blue) - Math.min(red, green, blue) < 60) continue;
          places.push({
            x: (at % clientWidth) / clientWidth,
            y: at / clientWidth / height,
            colour: [red, green, blue],
          });
        }
        return places;
      },
      band,
    );
  }

  /** Waits until the view is within `slack` points of a range. */
  shows(from, to, slack = 4) {
    return eventually(async () => {
      const view = await this.view();
      assert.ok(Math.abs(view.from - from) <= slack && Math.abs(view.to - to) <= slack, JSON.stringify(view));
    });
  }
}
