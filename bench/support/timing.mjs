import { median } from "../accuracy/metrics.mjs";

/**
 * The median time that each job takes, in milliseconds. The jobs take turns, so a busy spell slows them all alike.
 * @template {string} Name
 * @param {Record<Name, () => unknown>} jobs
 * @returns {Record<Name, number>}
 */
export function race(jobs, rounds = 7) {
  const entries = Object.entries(jobs);
  const times = entries.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < rounds; round++) {
    for (const [nth, [, job]] of entries.entries()) {
      // A quick job is repeated for a while, which also lets the engine optimise it.
      for (const start = performance.now(); performance.now() - start < 100; ) times[nth].push(timed(job));
    }
  }
  const medians = entries.map(([name], nth) => [name, median(times[nth])]);
  return Object.fromEntries(medians);
}

/** @param {() => unknown} job */
export function timed(job) {
  const start = performance.now();
  job();
  return performance.now() - start;
}
