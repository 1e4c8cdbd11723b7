// Scores for lists of changes. A change is the index of the first point of the new segment.

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @param {number[]} values */
export const mean = (values) => sum(values) / values.length;

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * @param {number} part
 * @param {number} whole
 */
export const percent = (part, whole) => (whole > 0 ? `${Math.round((100 * part) / whole)}%` : "–");

/**
 * Pairs each true change with the nearest found one within `margin`, using each found change once.
 * @param {Iterable<number>} truth
 * @param {Iterable<number>} found
 * @param {number} margin
 * @returns {Map<number, number>} From found to true.
 */
export function match(truth, found, margin) {
  const [pairs, candidates] = [new Map(), [...found]];
  for (const planted of [...truth].sort((a, b) => a - b)) {
    const distance = (/** @type {number} */ index) => Math.abs(index - planted);
    const near = candidates.filter((index) => distance(index) <= margin && !pairs.has(index));
    if (near.length > 0) pairs.set(near.sort((a, b) => distance(a) - distance(b) || a - b)[0], planted);
  }
  return pairs;
}

/**
 * F1 over the pooled counts of several series.
 * @param {{ truth: number[], found: number[] }[]} results
 * @param {number} margin
 */
export function pooledF1(results, margin) {
  const hits = sum(results.map(({ truth, found }) => match(truth, found, margin).size));
  return (2 * hits) / sum(results.map(({ truth, found }) => truth.length + found.length));
}

/**
 * F1 as van den Burg and Williams (2020) define it for several labellers: margin 5, and index 0 in every set.
 * @param {number[][]} labellers
 * @param {number[]} found
 */
export function labellersF1(labellers, found) {
  const sets = labellers.map((changes) => new Set([0, ...changes]));
  const predicted = new Set([0, ...found]);
  const precision = match(new Set([0, ...labellers.flat()]), predicted, 5).size / predicted.size;
  const recall = mean(sets.map((set) => match(set, predicted, 5).size / set.size));
  return (2 * precision * recall) / (precision + recall);
}

/**
 * Each labelled segment's best overlap with a found one, weighted by length and averaged over labellers.
 * @param {number[][]} labellers
 * @param {number[]} found
 * @param {number} length
 */
export function covering(labellers, found, length) {
  const predicted = segments(found, length);
  const covered = (/** @type {Span} */ span) =>
    (span.end - span.start) * Math.max(...predicted.map((other) => overlap(span, other)));
  return mean(labellers.map((changes) => sum(segments(changes, length).map(covered)) / length));
}

/** @typedef {{ start: number, end: number }} Span */

/**
 * @param {number[]} changes
 * @param {number} length
 * @returns {Span[]}
 */
function segments(changes, length) {
  const edges = [...new Set([0, length, ...changes])].sort((a, b) => a - b);
  return edges.slice(1).map((end, nth) => ({ start: edges[nth], end }));
}

/**
 * Intersection over union.
 * @param {Span} a
 * @param {Span} b
 */
function overlap(a, b) {
  const shared = Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));
  return shared / (Math.max(a.end, b.end) - Math.min(a.start, b.start));
}
