// How often the detector is right. docs/accuracy.md gives the method.
// Usage: accuracy.mjs [--only SECTION]... [--data DIR] [--python PYTHON] [--write] [--seed N] [--no-peers] [--well-log FILE]

import { parseArgs } from "node:util";
import { readData } from "./accuracy/data.mjs";
import { writeTable } from "./accuracy/doc.mjs";
import { PEERS } from "./accuracy/finders.mjs";
import { intervals } from "./accuracy/intervals.mjs";
import { kinds } from "./accuracy/kinds.mjs";
import { probability } from "./accuracy/probability.mjs";
import { real } from "./accuracy/real.mjs";
import { sensitivity } from "./accuracy/sensitivity.mjs";
import { simulated } from "./accuracy/simulated.mjs";
import { weaknesses } from "./accuracy/weaknesses.mjs";
import { wellLog } from "./accuracy/well-log.mjs";
import { printTable } from "./support/report.mjs";

const { values: flags } = parseArgs({
  options: {
    only: { type: "string", multiple: true },
    data: { type: "string" },
    python: { type: "string" },
    write: { type: "boolean" },
    seed: { type: "string", default: "7919" },
    "no-peers": { type: "boolean" },
    "well-log": { type: "string" },
  },
});
const seed = Number(flags.seed);
const peers = flags["no-peers"] ? {} : PEERS;
const data = flags.data === undefined ? undefined : await readData(flags.data);

const sections = {
  simulated: () => simulated(seed, peers),
  async real() {
    if (flags["well-log"]) await wellLog(flags["well-log"]);
    return data ? real(data, seed, peers, flags.python) : [];
  },
  sensitivity: () => sensitivity(seed, data),
  intervals: () => intervals(seed),
  probability: () => probability(seed),
  kinds: () => kinds(seed),
  weaknesses: () => weaknesses(seed),
};

const unknown = flags.only?.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined) throw new Error(`--only takes ${Object.keys(sections).join(", ")}; found "${unknown}"`);
if (!Number.isInteger(seed)) throw new Error(`--seed takes a whole number; found "${flags.seed}"`);
if (flags.write && flags["no-peers"]) throw new Error("--write cannot go with --no-peers, as the doc shows the peers");

const chosen = flags.only ?? Object.keys(sections);
if (flags.write && data && chosen.includes("real") && !flags.python) {
  throw new Error("--write with --data needs --python, as the doc shows PELT and Apache Otava on the real series");
}
for (const [name, section] of Object.entries(sections)) {
  if (!chosen.includes(name)) continue;
  for (const table of await section()) {
    printTable(table.header, table.rows);
    if (flags.write) writeTable(table);
  }
}
if (!data) console.log(`Give --data DIR to ${flags.write ? "rewrite the table of" : "add the"} real series.`);
