// Seeded random numbers. They owe nothing to the package's own simulator.

/**
 * @template T
 * @param {number} count
 * @param {(nth: number) => T} make
 */
export function times(count, make) {
  return Array.from({ length: count }, (_, nth) => make(nth));
}

/**
 * Calls `make` with each of `count` generators that follow from `seed`.
 * @template T
 * @param {number} seed
 * @param {number} count
 * @param {(random: Random) => T} make
 */
export function draw(seed, count, make) {
  return times(count, (nth) => make(new Random(1000 * seed + nth)));
}

export class Random {
  #state;

  /** @param {number} seed */
  constructor(seed) {
    // Mixed, since the streams of states that differ by a few increments would be shifted copies of each other.
    this.#state = mix(seed);
  }

  uniform() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return (mix(this.#state) + 0.5) / 2 ** 32;
  }

  normal() {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** @param {number} count */
  normals(count) {
    return times(count, () => this.normal());
  }

  sign() {
    return this.uniform() < 0.5 ? -1 : 1;
  }

  /**
   * A whole number from `low` up to, but not including, `high`.
   * @param {number} low
   * @param {number} high
   */
  between(low, high) {
    return low + Math.floor(this.uniform() * (high - low));
  }

  /** @param {number[]} shares The chance of each index. */
  pick(shares) {
    let [index, left] = [0, this.uniform()];
    while (index < shares.length - 1 && left >= shares[index]) left -= shares[index++];
    return index;
  }

  /** @param {number} rate */
  poisson(rate) {
    let count = 0;
    for (let product = this.uniform(); product > Math.exp(-rate); product *= this.uniform()) count++;
    return count;
  }

  /**
   * A source of noise with variance 1.
   * @param {number} correlation Of each value with the one before.
   */
  autoregressive(correlation) {
    let value = this.normal();
    return () => {
      value = correlation * value + Math.sqrt(1 - correlation ** 2) * this.normal();
      return value;
    };
  }
}

/**
 * MurmurHash3's finaliser.
 * @param {number} state
 */
function mix(state) {
  const once = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
