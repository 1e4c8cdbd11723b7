// What a limit, the lack of SIMD and the slowest point cost.

import { Detector, detect } from "shiftpoint";
import { buildVariant } from "../../scripts/build/package.mjs";
import { figure, printTable } from "../support/report.mjs";
import { race, timed } from "../support/timing.mjs";
import { cells, stream } from "./subjects.mjs";

export function limits() {
  const rows = ["steps", "drill", "cyclic"].map((scenario) => {
    const values = cells(scenario, 50_000);
    const times = race({ plain: () => detect(values), limited: () => detect(values, { maxChanges: 3 }) }, 3);
    return [scenario, detect(values).changes.length, figure(times.limited / times.plain)];
  });
  printTable(["50,000 points of", "Changes", "Time with maxChanges: 3, times plain detect"], rows);
}

export async function simd() {
  const scalar = await import(await buildVariant({ simd: false }));
  const rows = ["wide", "steps"].map((scenario) => {
    const [values, options] = [cells(scenario, 20_000), { channels: scenario === "wide" ? 50 : 1 }];
    const times = race({ simd: () => stream(values, options), scalar: () => stream(values, options, scalar) });
    const [ours, theirs] = [stream(values, options), stream(values, options, scalar)];
    const same = ours.length === theirs.length && ours.every(({ index }, nth) => index === theirs[nth].index);
    const gap = Math.max(...ours.map(({ probability }, nth) => Math.abs(probability - theirs[nth]?.probability)));
    return [
      options.channels,
      figure(20e6 / times.simd),
      figure(times.scalar / times.simd),
      same ? "yes" : "NO",
      figure(gap),
    ];
  });
  printTable(["Channels", "Rows a second", "SIMD, times scalar", "Same changes", "Largest gap in probability"], rows);
}

export function latency() {
  // The least of three passes for each point, so that the operating system's pauses are not blamed on the detector.
  const values = cells("drill", 1_000_000);
  const times = new Float64Array(values.length).fill(Infinity);
  for (let pass = 0; pass < 3; pass++) {
    const detector = new Detector();
    for (const [at, value] of values.entries())
      times[at] = Math.min(
        times[at],
        timed(() => detector.push(value)),
      );
    detector.free();
  }
  const slowest = times.reduce((a, b) => Math.max(a, b));
  printTable(["Latency", "Time"], [["Slowest push of 1,000,000", `${figure(1000 * slowest)} µs`]]);
}
