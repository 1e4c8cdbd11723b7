// The page's longest main-thread task with a million rows, and its memory on an endless stream.
// Usage: page.mjs [PATTERN]

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Simulator } from "shiftpoint";
import { SITE } from "../scripts/build/site.mjs";
import { serve } from "../scripts/serve.mjs";
import { launchChromium } from "../tests/support/chromium.mjs";

/** @typedef {import("playwright-core").Page} Page */

const ROWS = 1_000_000;
const LONGEST_TASK_MS = 100;
/** Memory is measured after each of these many points, and may grow by this factor between them. */
const [EARLY, LATE] = [100_000, 1_000_000];
const LARGEST_GROWTH = 1.1;

/** Measuring memory needs a page that is isolated, and a flag so as not to wait for the next collection. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const FLAGS = ["--enable-blink-features=ForceEagerMeasureMemory"];

const folder = mkdtempSync(join(tmpdir(), "shiftpoint-"));

/** @param {string} scenario */
function writeFile(scenario) {
  const { values, channels } = new Simulator({ scenario, seed: 1 }).next(ROWS);
  const write = (/** @type {unknown} */ cell) => (typeof cell === "number" ? Number(cell.toFixed(3)) : cell);
  const lines = [...values].map((row, index) => [1_600_000_000 + 60 * index, ...[row].flat().map(write)].join());
  const path = join(folder, `${scenario}.csv`);
  writeFileSync(path, [["timestamp", ...channels.map(({ name }) => name)].join(), ...lines].join("\n"));
  return path;
}

/**
 * What a user does with a file, in order.
 * @param {Page} page
 * @param {string} path
 * @param {boolean} isWide Whether it opens as an overview.
 * @returns {Record<string, () => Promise<unknown>>}
 */
function stages(page, path, isWide) {
  const press = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true }).click();
  const shows = (/** @type {string} */ text) => page.locator('#plots[aria-busy="false"]', { hasText: text }).waitFor();
  return {
    async load() {
      await page.locator("#file").setInputFiles(path);
      await page.locator("#about", { hasText: "1,000,000 rows" }).waitFor();
      await page.locator('#plots[aria-busy="false"] [aria-label^="Chart"]:visible').first().waitFor();
    },
    ...(isWide && {
      async together() {
        await page.locator("#together-switch").check();
        await shows("Hindsight · Adaptive");
      },
    }),
    async zoom() {
      for (const key of `${"+".repeat(16)}${"-".repeat(16)}`)
        await page.getByRole("application").press(key, { delay: 80 });
      await page.locator("#changes-tab").click();
      await page.locator("#change-rows button").first().click();
      await press("Reset view");
    },
    async play() {
      await press("Replay");
      await page.getByRole("button", { name: "Pause" }).waitFor();
      await page.getByRole("button", { name: "Replay" }).waitFor();
    },
    async compare() {
      await page.locator("#rival").selectOption("paper");
      await shows("Paper");
    },
    async export() {
      for (const button of await page.locator("#exports button, #report").all()) {
        const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
        await download.path();
      }
    },
  };
}

/** @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args: { name?: string } }} Entry */

/**
 * Times some work, and from Chromium's trace the main thread's longest task, by the clock and in processor time.
 * @param {Page} page
 * @param {() => Promise<unknown>} work
 */
async function measure(page, work) {
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
  const start = performance.now();
  await work();
  const seconds = (performance.now() - start) / 1000;
  await sleep(500);
  /** @type {Entry[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const main = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(({ tid }) => tid));
  const tasks = events.filter(({ name, tid }) => name === "RunTask" && main.has(tid));
  if (tasks.length === 0) throw new Error("The trace has no task of the main thread.");
  const most = (/** @type {"dur" | "tdur"} */ key) => tasks.reduce((top, task) => Math.max(top, task[key] ?? 0), 0);
  return { seconds, longest: most("dur") / 1000, busiest: most("tdur") / 1000 };
}

/**
 * @param {Page} page
 * @param {string} scenario
 */
async function responsiveness(page, scenario) {
  let isMet = true;
  for (const [stage, work] of Object.entries(stages(page, writeFile(scenario), scenario === "mixed"))) {
    const { seconds, longest, busiest } = await measure(page, work);
    const task = `longest task ${longest.toFixed(0)} ms (${busiest.toFixed(0)} ms of processor time)`;
    console.log(`  ${stage.padEnd(8)} ${seconds.toFixed(1).padStart(5)} s   ${task}`);
    isMet &&= longest <= LONGEST_TASK_MS;
  }
  return isMet;
}

/**
 * The least of a few readings, since frames still on their way add to the first.
 * @param {Page} page
 */
async function bytesInUse(page) {
  const readings = [];
  for (let nth = 0; nth < 4; nth++) {
    await sleep(500);
    readings.push(Number(await page.evaluate("performance.measureUserAgentSpecificMemory().then((use) => use.bytes)")));
  }
  return Math.min(...readings);
}

/**
 * @param {Page} page
 * @param {string} scenario
 */
async function memory(page, scenario) {
  await page.locator("#example").selectOption(scenario);
  await page.waitForURL(`**#${scenario}`);
  await page.locator("#speed").selectOption("100000");
  const sizes = [];
  for (const points of [EARLY, LATE]) {
    await page.getByRole("button", { name: "Play" }).click();
    const newest = () => Number(document.querySelector("#change-rows button")?.textContent.replace(/\D/g, ""));
    while (!((await page.evaluate(newest)) >= points)) await sleep(100);
    await page.getByRole("button", { name: "Pause" }).click();
    const bytes = await bytesInUse(page);
    console.log(`  after ${points.toLocaleString("en").padStart(9)} points: ${(bytes / 2 ** 20).toFixed(1)} MiB`);
    sizes.push(bytes);
  }
  return sizes[1] <= LARGEST_GROWTH * sizes[0];
}

/** @type {Record<string, (page: Page) => Promise<boolean>>} */
const CASES = {
  "A million dated rows of one channel": (page) => responsiveness(page, "spikes"),
  "A million dated rows of four mixed channels": (page) => responsiveness(page, "mixed"),
  "Memory of the page and its worker, on a trending stream": (page) => memory(page, "trend"),
};

const site = await serve(SITE, { headers: ISOLATION });
const browser = await launchChromium({ args: FLAGS });
console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0]?.model}`);
try {
  for (const [name, run] of Object.entries(CASES)) {
    if (!new RegExp(process.argv[2] ?? "", "i").test(name)) continue;
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, reducedMotion: "reduce" });
    page.setDefaultTimeout(300_000);
    await page.goto(`${site.url}#steps`);
    await page.locator("#change-rows tr").first().waitFor();
    console.log(`\n${name}`);
    if (!(await run(page))) {
      console.log("  MISSED its goal");
      process.exitCode = 1;
    }
    await page.close();
  }
} finally {
  await Promise.all([browser.close(), site.close()]);
  rmSync(folder, { recursive: true });
}
