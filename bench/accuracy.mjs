// How often the detector is right. docs/accuracy.md gives the method.
// Usage: accuracy.mjs [--only SECTION]... [--seed N] [--no-peers] [--tcpd DIR] [--rtt DIR] [--well-log FILE]

import { parseArgs } from "node:util";
import { calibration } from "./accuracy/calibration.mjs";
import { PEERS } from "./accuracy/finders.mjs";
import { kinds } from "./accuracy/kinds.mjs";
import { limits } from "./accuracy/limits.mjs";
import { rtt, tcpd } from "./accuracy/real.mjs";
import { sensitivity } from "./accuracy/sensitivity.mjs";
import { simulated } from "./accuracy/simulated.mjs";
import { wellLog } from "./accuracy/well-log.mjs";

const { values: flags } = parseArgs({
  options: {
    only: { type: "string", multiple: true },
    seed: { type: "string", default: "7919" },
    "no-peers": { type: "boolean" },
    tcpd: { type: "string" },
    rtt: { type: "string" },
    "well-log": { type: "string" },
  },
});
const seed = Number(flags.seed);
const peers = flags["no-peers"] ? {} : PEERS;

async function real() {
  if (flags.tcpd) tcpd(flags.tcpd, peers);
  if (flags.rtt) rtt(flags.rtt, peers);
  if (flags["well-log"]) await wellLog(flags["well-log"]);
  if (!(flags.tcpd || flags.rtt || flags["well-log"])) {
    console.log("For real data, give --tcpd DIR, --rtt DIR or --well-log FILE.\n");
  }
}

const sections = {
  simulated: () => simulated(seed, peers),
  real,
  sensitivity: () => sensitivity(seed),
  calibration: () => calibration(seed),
  kinds: () => kinds(seed),
  limits: () => limits(seed),
};

const unknown = flags.only?.find((name) => !Object.hasOwn(sections, name));
if (unknown !== undefined) throw new Error(`--only takes ${Object.keys(sections).join(", ")}; found "${unknown}"`);
if (!Number.isInteger(seed)) throw new Error(`--seed takes a whole number; found "${flags.seed}"`);

for (const [name, section] of Object.entries(sections)) {
  if (!flags.only || flags.only.includes(name)) await section();
}
