import assert from "node:assert/strict";
import { test } from "node:test";
import { analyse, describe, figuresOf } from "shiftpoint/report";
import { readTable } from "shiftpoint/table";
import { knownFailure, seeds, usually } from "../package/planted.mjs";
import { repeat, times } from "../package/support.mjs";
import { assertSays, csvOf, DAY, HOUR, MINUTE, noise, START, tableOf } from "./support.mjs";

/** Stretches of `[rows, level]`, with noise too small to show in a sentence. */
function levels(seed, ...stretches) {
  const values = repeat(...stretches);
  return noise(values.length, seed).map((x, row) => values[row] + x / 20);
}

const eventsIn = async (columns, options, gap = DAY) => analyse(await tableOf(columns, gap), options).events;
const told = (events) => events.map(({ status, regression, text }) => [status, regression, text]);
const commits = (length) => times(length, (row) => `c${(0xa00000 + row).toString(16)}`);

test("an incident in two series is one event, with its size, its start and its length", async () => {
  const events = await eventsIn({
    p95: levels(1, [91, 200], [14, 236], [60, 200]),
    p50: levels(2, [91, 100], [14, 118], [60, 100]),
  });
  assert.deepEqual(told(events), [
    ["recovered", true, "p95 and p50 were 18% higher for 14 days from 1 Apr 2024, and have recovered"],
  ]);
  assert.deepEqual(
    events[0].findings.map(({ series, change }) => `${series}@${change.index}`),
    ["p95@91", "p95@105", "p50@91", "p50@105"],
  );
});

test("a two-hour outage says how long it lasted", async () => {
  assert.deepEqual(told(await eventsIn({ "p95 (ms)": levels(1, [600, 100], [120, 153], [600, 100]) }, {}, MINUTE)), [
    [
      "recovered",
      true,
      "p95 was 53% higher, at 153 instead of 100 ms, for 2 hours from 1 Jan 2024, 10:00, and has recovered",
    ],
  ]);
});

test("the end of an outage whose start is not reported is a recovery, and no lasting move", async () => {
  const columns = { "p95 (ms)": levels(1, [600, 100], [120, 50], [600, 100]) };
  const [event, ...others] = await eventsIn(columns, { direction: "up" }, MINUTE);
  assert.deepEqual([event.status, event.regression, others], ["recovered", false, []]);
  assert.deepEqual(event.spans, [{ series: "p95 (ms)", start: 600, end: 720, duration: "2 hours" }]);
  assert.match(event.text, /^p95 was up to 50% lower, at 50 instead of 100 ms, for 2 hours from 1 Jan 2024, 10:00/);
});

test("a step back to where a long, steady fall began is a lasting move", async () => {
  const falling = noise(900, 1).map((x, row) => (row < 600 ? 130 - row / 20 : 130) + x / 5);
  const events = await eventsIn({ p95: falling }, { direction: "up" });
  assert.deepEqual(
    events.map(({ status, regression }) => [status, regression]),
    [["lasting", true]],
  );
});

test("a regression that still holds comes before a larger incident in ten series", async () => {
  const incident = times(10, (nth) => [
    `s${nth}`,
    levels(nth + 1, [100 + (nth % 3), 100], [20, 700], [180 - (nth % 3), 100]),
  ]);
  const events = await eventsIn({ ...Object.fromEntries(incident), parse: levels(20, [200, 10], [100, 24]) });
  assert.deepEqual(told(events)[0], [
    "lasting",
    true,
    "parse rose 140%, from 10 to 24, on 19 Jul 2024, and that still holds",
  ]);
  assert.deepEqual(
    events.map(({ status, findings }) => [status, findings.length]),
    [
      ["lasting", 1],
      ["recovered", 20],
    ],
  );
});

test("an event has recovered only if every series came back, and is a regression only for what still holds", async () => {
  const [back, gain, loss] = [
    levels(1, [100, 100], [20, 150], [80, 100]),
    levels(2, [100, 100], [100, 80]),
    levels(3, [100, 100], [100, 120]),
  ];
  assert.deepEqual(told(await eventsIn({ back, loss })), [
    [
      "lasting",
      true,
      "loss rose 20%, from 100 to 120, on 10 Apr 2024, and that still holds; back was 50% higher, at 150 instead of 100, for 20 days from then, and has recovered",
    ],
  ]);
  assert.deepEqual(told(await eventsIn({ back, gain }))[0].slice(0, 2), ["lasting", false]);
});

test("a level that flips fifty times is one event", async () => {
  const flipping = (seed) => {
    const lengths = noise(51, 100 + seed).map((x) => 20 + Math.round(15 * Math.abs(x)));
    const values = repeat(...lengths.map((length, nth) => [length, nth % 2 === 0 ? 100 : 130]));
    return noise(values.length, seed).map((x, row) => values[row] + 3 * x);
  };
  const reports = await Promise.all(
    times(10, async (seed) => analyse(await tableOf({ wait: flipping(seed + 1) }, null))),
  );
  usually((seed) => {
    const { events, findings } = reports[seed - 1];
    assert.deepEqual(
      events.map((event) => [event.status, event.findings.length]),
      [["recovered", findings.length]],
    );
    assert.match(
      events[0].text,
      /^wait flipped between \d+ and \d+ 25 times, first at point \d+, and has been back at/,
    );
  }, 10);
});

test("three incidents are three events", async () => {
  const events = await eventsIn({
    wait: levels(1, [90, 10], [20, 20], [130, 10], [30, 20], [70, 10], [11, 20], [90, 10]),
  });
  assert.deepEqual(
    events.map(({ status }) => status),
    Array(3).fill("recovered"),
  );
});

const SLOWDOWNS = {
  reverted: [
    [
      [100, 100],
      [20, 130],
      [60, 100],
    ],
    false,
  ],
  "reverted, and then faster than before": [
    [
      [100, 100],
      [20, 130],
      [60, 80],
    ],
    false,
  ],
  "half reverted": [
    [
      [100, 100],
      [20, 160],
      [60, 130],
    ],
    true,
  ],
  "reverted, and back again": [
    [
      [100, 100],
      [20, 130],
      [60, 100],
      [20, 130],
    ],
    true,
  ],
  "followed by an incident": [
    [
      [100, 100],
      [40, 130],
      [20, 90],
      [40, 130],
    ],
    true,
  ],
  "a brief gain that passed": [
    [
      [100, 100],
      [20, 70],
      [60, 100],
    ],
    false,
  ],
  "an old gain that is lost": [
    [
      [40, 100],
      [150, 70],
      [15, 100],
    ],
    true,
  ],
};
for (const [name, [stretches, holds]] of Object.entries(SLOWDOWNS)) {
  test(`whether a regression holds, with and without limits: ${name}`, async () => {
    for (const options of [{}, { minRelativeShift: 0.05 }, { direction: "up" }]) {
      const { events, findings } = analyse(await tableOf({ ms: levels(1, ...stretches) }), options);
      assert.equal(
        events.some(({ status, regression }) => regression && status === "lasting"),
        holds,
        JSON.stringify([options, told(events)]),
      );
      assert.deepEqual(new Set(events.flatMap((event) => event.findings)), new Set(findings));
    }
  });
}

test("a rise that has crept back does not still hold, and one that is partly undone says so", async () => {
  const decaying = noise(400, 1).map((x, row) => 100 + x + (row < 100 ? 0 : 50 * Math.exp((100 - row) / 40)));
  assert.ok((await eventsIn({ decaying })).every(({ status, regression }) => status === "recovered" || !regression));
  const [{ text }] = await eventsIn({ ms: levels(1, [100, 100], [20, 160], [60, 125]) });
  assert.match(text, /^ms rose 60%, .* part of that still holds: it is now about 125$/);
});

test("more of a rate is better, and so is more of what higherIsBetter names", async () => {
  const fall = levels(1, [100, 100], [50, 70]);
  const isRegression = async (name, options) => (await eventsIn({ [name]: fall }, options))[0].regression;
  for (const name of ["parse (ops/s)", "req/s", "throughput", "requests_per_second", "qps", "copy [MB/s]"])
    assert.ok(await isRegression(name), name);
  for (const name of ["parse (ns/op)", "score", "errors/s", "time per step", "ops latency (ms)"])
    assert.ok(!(await isRegression(name)), name);
  assert.ok(await isRegression("score (points)", { higherIsBetter: ["score"] }));
  await assert.rejects(isRegression("score", { higherIsBetter: ["scor"] }), /no column "scor"/);
});

test("findings and events name the commit, and the range that the interval covers", async () => {
  const commit = commits(200);
  const table = await tableOf({ commit, ms: noise(200, 4).map((x, row) => 100 + x + (row < 120 ? 0 : 2)) }, null);
  const {
    events: [event],
    findings: [{ id, idRange, change }],
  } = analyse(table);
  assert.ok(change.interval[0] < change.interval[1]);
  assert.deepEqual([id, idRange], [commit[change.index], change.interval.map((index) => commit[index])]);
  assert.deepEqual([event.id, event.idRange], [id, idRange]);
  assert.ok(event.text.includes(`at commit ${id} (somewhere from ${idRange[0]} to ${idRange[1]})`), event.text);
});

test("since takes a commit or the start of one, and last a number of points", async () => {
  const commit = commits(200).map((id) => `${id}ffff`);
  const table = await tableOf({ commit, ms: levels(1, [60, 100], [90, 120], [50, 150]) }, null);
  const starts = (options) => analyse(table, options).events.map(({ findings }) => findings[0].change.index);
  assert.deepEqual([{ since: commit[150] }, { since: commit[150].slice(0, 7) }, { since: commit[151] }].map(starts), [
    [150],
    [150],
    [],
  ]);
  assert.deepEqual([{ last: 50 }, { last: 49 }, { last: 1000 }].map(starts), [[150], [], [150, 60]]);
  assert.throws(() => starts({ since: "beef123" }), /"beef123", but no row has that commit/);
  assert.throws(() => starts({ since: "ca00" }), /more than one commit/);
  assert.throws(() => starts({ last: 0 }), /last must be a whole number from 1/);
});

test("ignore leaves out a range of times or commits, with both its ends", async () => {
  const commit = commits(200);
  const table = await tableOf({ commit, ms: levels(1, [60, 100], [20, 300], [70, 100], [50, 120]) }, DAY);
  const before = structuredClone(table);
  for (const range of [
    [START + 60 * DAY, new Date(START + 79 * DAY)],
    [commit[60], commit[79]],
  ]) {
    const { findings, series } = analyse(table, { ignore: [range] });
    assert.deepEqual(
      findings.map(({ change }) => change.index),
      [150],
    );
    assert.equal(series[0].channels[0].values.filter(Number.isNaN).length, 20);
  }
  assert.deepEqual(table, before);
  assert.throws(() => analyse(table, { ignore: [[START + DAY, START]] }), /ends before it begins/);
  assert.throws(() => analyse(table, { ignore: [START, START] }), /ignore must be an array of \[from, to\] pairs/);
});

test("last points that are too few to confirm are told of, on a level, a trend and a cycle", async () => {
  const latestOf = async (values) => analyse(await tableOf({ values })).series[0].latestText;
  assert.equal(
    await latestOf(levels(1, [300, 10], [3, 50])),
    "the last 3 points are 5 times what is expected: too few to confirm",
  );
  assert.equal(
    await latestOf(levels(1, [300, 10], [1, 7])),
    "the last point is 30% below what is expected: too few to confirm",
  );
  for (const usual of [(row) => 100 + row, (row) => 100 + 50 * Math.sin((Math.PI * row) / 12)]) {
    const values = (factor) => noise(400, 1).map((x, row) => (usual(row) + x) * (row < 398 ? 1 : factor));
    assert.match(await latestOf(values(3)), /^the last 2 points are (2\.9|3|3\.1) times/);
    assert.equal(await latestOf(values(1)), null);
  }
  assert.equal(await latestOf(levels(1, [300, 10], [30, 50])), null);
});

test("quiet series seldom end on points that are told of", async () => {
  const forms = [(x) => x, (x) => Math.exp(x), (x, row) => x + row / 10, (x) => Math.round(Math.abs(x) / 2)];
  const columns = times(200, (nth) => [`s${nth}`, noise(150, nth + 1).map(forms[nth % 4])]);
  const { series } = analyse(await tableOf(Object.fromEntries(columns)));
  assert.ok(series.filter(({ latestText }) => latestText).length <= 2);
});

test("dates are written in the zone, unless the file wrote them with none", async () => {
  const csv = csvOf({ ms: levels(1, [200 * 24 + 12, 100], [100, 150]) }, HOUR);
  const whenIn = async (text) => {
    const { findings, events } = analyse(await readTable(text), { timeZone: "Europe/Berlin" });
    return [findings[0].when, /at (\d\d:\d\d)/.exec(events[0].text)[1]];
  };
  assert.deepEqual(await whenIn(csv), ["19 Jul 2024, 14:00", "14:00"]);
  assert.deepEqual(await whenIn(csv.replaceAll("Z,", ",")), ["19 Jul 2024, 12:00", "12:00"]);
  const table = await readTable(csv.replaceAll("Z,", ","));
  assert.throws(() => analyse(table, { timeZone: "Berlin" }), /unknown time zone.*"Berlin"/);
});

test("an event gives its span in each series, and each series has its own events", async () => {
  const table = await tableOf(
    { p95: levels(1, [91, 200], [14, 236], [60, 200]), p50: levels(2, [91, 100], [74, 118]) },
    DAY,
  );
  const { events, series } = analyse(table);
  assert.deepEqual(
    events[0].spans.toSorted((a, b) => a.series.localeCompare(b.series)),
    [
      { series: "p50", start: 91 },
      { series: "p95", start: 91, end: 105, duration: "14 days" },
    ],
  );
  const own = Object.fromEntries(series.map(({ name, events }) => [name, events.map(({ status }) => status)]));
  assert.deepEqual(own, { p95: ["recovered"], p50: ["lasting"] });
});

test("a change's move in level is given in figures, and a table with no times ignores by index", async () => {
  const table = await readTable(levels(1, [50, 200], [20, 150], [50, 200]).join("\n"));
  const [series] = analyse(table).series;
  const { levels: moved, percent } = figuresOf(series.changes[0], series);
  assert.deepEqual([...moved, percent].map(Math.round), [200, 150, -25]);
  assert.deepEqual(analyse(table, { ignore: [[50, 69]] }).findings, []);
});

test("a turn is told by the slopes next to it, where the series bends again later", () => {
  const values = times(140, (row) => (row < 40 ? 1000 : row < 65 ? 1000 - 10 * (row - 40) : 750 + 8 * (row - 65)));
  const before = { count: 40, mean: 1000, sd: 0, slope: 0 };
  const after = { count: 100, mean: 1000, sd: 170, slope: 5 };
  const change = { index: 40, channels: [{ channel: 0, kind: "trend", before, after }] };
  const context = { channels: [{ name: "jobs", type: "real", values }] };
  assert.equal(describe(change, context), "jobs went from flat to falling 10 per point");
  assert.deepEqual(figuresOf(change, context).slopes.map(Math.round), [0, -10]);
});

test("the end of a smooth curve is not far from what is expected", async () => {
  const curve = noise(120, 1).map((x, row) => 1000 + 0.2 * (row - 50) ** 2 + x / 10);
  assert.equal(analyse(await tableOf({ jobs: curve }, DAY)).series[0].latestText, null);
});

test("a brief dip that does not quite come back is one event, and a later dip is another", async () => {
  const events = await eventsIn({ depth: levels(1, [100, 116], [8, 70], [200, 110], [8, 70], [100, 110]) });
  assert.deepEqual(
    events.map(({ status, spans }) => [status, spans[0].start, spans[0].end]),
    [
      ["lasting", 100, undefined],
      ["recovered", 308, 316],
    ],
  );
});

test("a jump that fades was only up to its first level", async () => {
  const ms = noise(1200, 1).map((x, row) => 100 + x + (row < 200 ? 0 : 60 * Math.exp((200 - row) / 120)));
  const [event] = analyse(await tableOf({ ms }, null)).events;
  const sentence =
    /^ms was up to (\d+)% higher, at (\d+) instead of (\d+), for \d+ points from point 200, and has recovered$/;
  assertSays(event.text, sentence, [60, 4], [160, 4], [100, 3]);
});

test("an incident that reaches some series a few points late is still one event", async () => {
  const late = (delay) => levels(delay + 1, [100 + delay, 100], [60 - delay, 150], [100, 100]);
  const events = await eventsIn({ a: late(0), b: levels(9, [100, 100], [60, 150], [100, 100]), c: late(9) });
  assert.equal(events.length, 1);
  assert.match(events[0].text, /were 50% higher for (up to )?60 days from about .*, and have recovered$/);
  assert.equal(events[0].spans.length, 3);
});

test("an outage that takes a service back to its start-up level is an outage", async () => {
  const events = await eventsIn({ load: levels(1, [10, 5], [40, 100], [30, 5], [80, 100]) });
  assert.deepEqual(
    events.map(({ status, spans: [{ start, end }] }) => [status, start, end]),
    [
      ["lasting", 10, undefined],
      ["recovered", 50, 80],
    ],
  );
});

test("a large event says in how many series it still holds", async () => {
  const whole = times(4, (nth) => [`s${nth}`, levels(nth + 1, [100, 100], [100, 200])]);
  const [{ text }] = await eventsIn({
    ...Object.fromEntries(whole),
    half: levels(9, [100, 100], [30, 200], [70, 140]),
  });
  assert.match(text, /that still holds in 4 of them/);
});

const rising = (row) => (row < 100 || row >= 200 ? 100 : Math.min(200, 120 + (row - 100) * 1.6));
const risingIncidents = await Promise.all(
  seeds(20).map((seed) => eventsIn({ wait: noise(300, seed).map((x, row) => rising(row) + x) })),
);

function assertToldByHeight(seed) {
  const events = risingIncidents[seed - 1];
  const [, height, usual] = events[0].text.match(/ at (\d+) instead of (\d+)/) ?? [];
  assert.ok(events.length === 1 && Math.abs(height - 200) < 5 && Math.abs(usual - 100) < 2, told(events).join("\n"));
}

// The detector sometimes takes the step and the climb together for a turn.
knownFailure("an incident that goes on rising after its first step is told by its height", () =>
  seeds(20).forEach(assertToldByHeight),
);

test("such an incident is told by its height on three seeds in four", () => usually(assertToldByHeight, 20, 5));

const daily = (row) => 1 + 0.8 * Math.sin((2 * Math.PI * row) / 48);

test("a dip that fades under a cycle which grows with the level has recovered", async () => {
  const dip = (row) => (row < 1452 ? 0 : Math.max(0, 20 - (row - 1452) / 10));
  const load = noise(2400, 1).map((x, row) => (100 + x) * daily(row) - dip(row));
  const events = await eventsIn({ load }, {}, HOUR / 2);
  const event = events.find(({ spans }) => spans[0].start === 1452);
  assert.equal(event?.status, "recovered", told(events).join("\n"));
  // It began at the peak of a day.
  const [, low, usual] = event.text.match(/ at ([\d.]+) instead of ([\d.]+)/);
  assert.ok(Math.abs(low - 160) < 5 && Math.abs(usual - 180) < 5, event.text);
});

test("an outage at the peak of a cycle is not told as a level below all the values", async () => {
  const texts = [];
  for (const seed of seeds(10)) {
    const day = (row) => 1 + Math.sin((2 * Math.PI * row) / 24);
    const isOut = (row) => row >= 244 && row < 250;
    const days = noise(30, seed + 100);
    const walkers = noise(720, seed).map((x, row) =>
      isOut(row) ? 0 : (2000 + 100 * x + 150 * days[Math.floor(row / 24)]) * day(row),
    );
    texts.push(...(await eventsIn({ walkers }, {}, HOUR)).map(({ text }) => text));
  }
  assert.ok(texts.length >= 5, texts.join("\n"));
  assert.doesNotMatch(texts.join("\n"), /−\d/);
});

test("a cycle that keeps its period is not said to swing faster or more slowly", async () => {
  const share = (row) => (row < 1476 ? 1 : Math.min(1, 0.6 + (row - 1476) / 600));
  for (const seed of seeds(3)) {
    const load = noise(2400, seed).map((x, row) => 100 * share(row) * daily(row) + x);
    const events = await eventsIn({ load }, {}, HOUR / 2);
    assert.ok(events.length > 0);
    assert.doesNotMatch(told(events).join("\n"), /swings/);
  }
});

test("the end of a burst on a level that wanders is a recovery", async () => {
  const level = (row) => 100 + 8 * Math.min(1, Math.abs(row - 600) / 150) + 50 * (row >= 585 && row < 600);
  const events = await eventsIn({ p95: noise(900, 1).map((x, row) => level(row) + x / 5) }, { direction: "down" });
  const event = events.find(({ spans }) => spans[0].end === 600);
  assert.deepEqual([event?.status, event?.spans[0].start], ["recovered", 585], told(events).join("\n"));
});

test("among many series, the two ends of an incident are kept or dropped together", async () => {
  const incident = (nth) => {
    const isOn = (row) => row >= 40 + 30 * nth && row < 55 + 30 * nth;
    return [`s${nth}`, noise(1300, nth + 1).map((x, row) => 100 + x + (2.5 + nth / 20) * isOn(row))];
  };
  const table = await tableOf(Object.fromEntries(times(40, incident)), DAY);
  const pooled = analyse(table).series;
  const kept = pooled.flatMap(({ name, changes }) => {
    const ends = analyse(table, { columns: [name] }).series[0].changes.filter(({ reverts }) => reverts !== undefined);
    return ends.map(({ index, reverts }) => changes.filter((one) => [index, reverts].includes(one.index)).length);
  });
  assert.ok(kept.includes(2) && !kept.includes(1), kept.join(" "));
});
