// The stream behind the files in tests/fixtures. They were saved from its first rows, so it must never change.

export const SAVED_ROWS = 900;

export const options = (method) => ({
  method,
  maxRuns: 8,
  lambda: 1e20,
  channels: [{ name: "load", type: "real" }, "count", "binary", { name: "state", type: "category" }],
});

/** Steady up to `SAVED_ROWS`, and then wholly different. */
export function row(index) {
  const jitter = Math.imul(Math.imul(index, 0x9e3779b1) ^ (index << 13), Math.imul(index + 7, 0x85ebca6b)) / 2 ** 32;
  return index < SAVED_ROWS ? [10 + jitter, 3, false, "idle"] : [50 + jitter, 40, true, "busy"];
}
