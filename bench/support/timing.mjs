/**
 * The least time that each job takes, in milliseconds. The jobs take turns, so a busy spell slows them all alike.
 * @template {string} Name
 * @param {Record<Name, () => unknown>} jobs
 * @returns {Record<Name, number>}
 */
export function race(jobs, rounds = 7) {
  const entries = Object.entries(jobs);
  const best = Object.fromEntries(entries.map(([name]) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, job] of entries) {
      // A quick job is repeated for a while, which also lets the engine optimise it.
      for (let spent = 0; spent < 100; ) {
        const time = timed(job);
        best[name] = Math.min(best[name], time);
        spent += time;
      }
    }
  }
  return /** @type {Record<Name, number>} */ (best);
}

/** @param {() => unknown} job */
export function timed(job) {
  const start = performance.now();
  job();
  return performance.now() - start;
}
