// What each mechanism of the default earns: the scores with it switched off.

import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { buildVariant } from "../../scripts/build/package.mjs";
import { f1, findersOf } from "./finders.mjs";
import { mean, sum } from "./metrics.mjs";
import { Random } from "./random.mjs";
import { realTrials } from "./real.mjs";
import { CHANGING, MARGIN, QUIET } from "./scenarios.mjs";

/** @import { Data } from "./data.mjs" */
/** @import { Table } from "./doc.mjs" */
/** @import { Finder, Stream } from "./finders.mjs" */
/** @import { Trial } from "./real.mjs" */
/** @import { Scenario } from "./scenarios.mjs" */
/** @typedef {{ name: string, mode: string, on: number, off: number }} Move */

/** Every trial is run once for each mechanism, so a scenario gets only about this many rows, or cells. */
const [ROWS, CELLS] = [9000, 36_000];
const STRETCH = 500;
/** A smaller move is not listed: it is about one change in a scenario. */
const NOTABLE = 0.02;

/**
 * The share of stretches with no report, which puts false alarms on the scale of F1.
 * @param {Finder} find
 * @param {Stream[]} streams
 */
function quietShare(find, streams) {
  const alarmed = streams.map(
    ({ values, options }) => new Set(find(values, options).map((index) => Math.floor(index / STRETCH))).size,
  );
  return 1 - sum(alarmed) / sum(streams.map(({ values }) => Math.ceil(values.length / STRETCH)));
}

/**
 * The first points of a scenario's streams.
 * @param {Scenario} scenario
 * @param {number} seed
 */
function sample({ make }, seed) {
  const streams = [];
  for (let rows = 0, cells = 0; rows < ROWS && cells < CELLS; ) {
    const stream = make(new Random(1000 * seed + streams.length));
    const width = [stream.values[0]].flat().length;
    const values = stream.values.slice(0, CELLS / width);
    streams.push({ ...stream, values, truth: stream.truth.filter((index) => index < values.length) });
    rows += values.length;
    cells += width * values.length;
  }
  return streams;
}

/**
 * @param {number} seed
 * @returns {Trial[]}
 */
function simulatedTrials(seed) {
  const changing = Object.entries(CHANGING).map(([name, scenario]) => {
    const streams = sample(scenario, seed);
    return { name, score: (/** @type {Finder} */ find) => f1(find, streams, scenario.margin ?? MARGIN) };
  });
  const quiet = Object.entries(QUIET).map(([name, scenario]) => {
    const streams = sample(scenario, seed);
    return { name: `Quiet: ${name}`, score: (/** @type {Finder} */ find) => quietShare(find, streams) };
  });
  return [...changing, ...quiet];
}

/**
 * @param {Data} data
 * @param {number} seed
 */
function fewerRealTrials(data, seed) {
  const isEven = (/** @type {unknown} */ _, /** @type {number} */ nth) => nth % 2 === 0;
  const halved = { ...data, rtt: data.rtt.filter(isEven), sensors: data.sensors.filter(isEven) };
  return realTrials(halved, seed, 1).filter(({ isVariant }) => !isVariant);
}

/**
 * The trials that move furthest one way, each in the mode where it moves most.
 * @param {Move[]} moves
 * @param {1 | -1} way
 * @param {number} count
 */
function furthest(moves, way, count) {
  const distance = (/** @type {Move} */ { on, off }) => way * (off - on);
  const listed = moves
    .filter((move) => distance(move) >= NOTABLE)
    .sort((a, b) => distance(b) - distance(a))
    .filter((move, nth, all) => all.findIndex(({ name }) => name === move.name) === nth)
    .slice(0, count)
    .map(({ name, mode, on, off }) => `${name} (${mode.toLowerCase()}) ${on.toFixed(2)} → ${off.toFixed(2)}`);
  return listed.join("<br>") || "–";
}

/** @param {Move[]} moves */
function meanMove(moves) {
  const format = /** @type {const} */ ({ signDisplay: "exceptZero", minimumFractionDigits: 3 });
  return mean(moves.map(({ on, off }) => off - on)).toLocaleString("en-US", format);
}

/**
 * @param {number} seed
 * @param {Data} [data]
 */
async function measure(seed, data) {
  const variant = await import(await buildVariant({ ablation: true }));
  /** @type {{ mechanisms(): string[], disable(position: number): void }} */
  const switches = variant.wasm();
  const finders = Object.entries(findersOf(variant));
  const groups = Object.entries({
    Simulated: simulatedTrials(seed),
    ...(data && { Real: fewerRealTrials(data, seed) }),
  });
  const runs = groups.map(([, trials]) =>
    trials.flatMap(({ name, score }) =>
      finders.map(([mode, find]) => ({ name, mode, on: score(find), rerun: () => score(find) })),
    ),
  );
  const rows = switches.mechanisms().map((mechanism, position) => {
    switches.disable(position);
    const moves = runs.map((group) => group.map(({ rerun, ...run }) => ({ ...run, off: rerun() })));
    const falls = moves.map((group) => furthest(group, -1, 2));
    return [`\`${mechanism}\``, ...moves.map(meanMove), ...falls, furthest(moves.flat(), 1, 1)];
  });
  const titles = (/** @type {string} */ column) => groups.map(([group]) => `${group}, ${column}`);
  const header = ["Switched off", ...titles("mean"), ...titles("falls most"), "Rises most"];
  // The doc's table has the real series, so one without them does not replace it.
  return [{ marker: data && "ablation", header, rows }];
}

/**
 * This takes as long as all the other sections, so it runs beside them in a thread of its own.
 * @param {number} seed
 * @param {Data} [data]
 * @returns {Promise<Table[]>}
 */
export async function ablation(seed, data) {
  const [tables] = await once(new Worker(new URL(import.meta.url), { workerData: { seed, data } }), "message");
  return tables;
}

if (!isMainThread) parentPort?.postMessage(await measure(workerData.seed, workerData.data));
