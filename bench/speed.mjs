// Speed, as ratios within one run. docs/performance.md gives the method.
// Usage: speed.mjs [FILE] [--only peers|start|python|scaling|limits|simd|latency] [--python PYTHON]

import { parseArgs } from "node:util";
import { latency, limits, simd } from "./speed/costs.mjs";
import { peers } from "./speed/peers.mjs";
import { python } from "./speed/python.mjs";
import { scaling } from "./speed/scaling.mjs";
import { start } from "./speed/start.mjs";
import { cells } from "./speed/subjects.mjs";
import { printMachine } from "./support/report.mjs";
import { readSeries } from "./support/series.mjs";

const { positionals, values: flags } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, python: { type: "string" } },
});
const [file] = positionals;
const values = file ? await readSeries(file) : cells("drill", 4050);
const sections = {
  peers: () => peers(values, file ?? "a simulated drill log"),
  start: () => start(values),
  python: () => python(flags.python),
  scaling,
  limits,
  simd,
  latency,
};

printMachine();
for (const [name, section] of Object.entries(sections)) {
  if (!flags.only || flags.only === name) await section();
}
