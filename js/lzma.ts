// An LZMA decoder for the inlined wasm, which LZMA makes a fifth smaller than gzip does. Runtimes offer none, and the
// libraries that decode synchronously weigh most of that saving. It trusts its input, which only the build writes.

/** The header is the coder's settings, then the dictionary size and, at this offset, the decoded length. */
const LENGTH_OFFSET = 5;
const HEADER_BYTES = 13;

/** The usual settings: a literal depends on the top 3 bits of the byte before it, and a packet on its position mod 4. */
const LITERAL_CONTEXTS = 8;
const POSITIONS = 4;

/** The state sums up the last few packets. Below this one, the last was a literal. */
const AFTER_MATCH = 7;
const STATES = 12;

const SHORTEST_MATCH = 2;

/** Distances in later slots are sent as raw bits, but for their lowest four. */
const MODELLED_SLOTS = 14;

/** Adaptive probabilities that the next bit is 0, in 2048ths. */
type Model = Uint16Array;

function model(size: number): Model {
  return new Uint16Array(size).fill(1024);
}

function models(count: number, size: number): Model[] {
  return Array.from({ length: count }, () => model(size));
}

/** Decodes a stream in the .lzma format that has the usual settings and a known length. */
export function decodeLzma(input: Uint8Array): Uint8Array<ArrayBuffer> {
  const output = new Uint8Array(new DataView(input.buffer, input.byteOffset).getUint32(LENGTH_OFFSET, true));
  const coder = new RangeDecoder(input);
  const literals = models(LITERAL_CONTEXTS, 0x300);
  const [isMatch, isRepeat, isOlder, isBeyondSecond, isFourth, isLong] = models(6, STATES * POSITIONS);
  const matchLength = lengthReader(coder);
  const repeatLength = lengthReader(coder);
  const matchDistance = distanceReader(coder);
  const recent = [1, 1, 1, 1];
  let state = 0;

  for (let at = 0; at < output.length; ) {
    const position = at % POSITIONS;
    const context = state * POSITIONS + position;
    const afterLiteral = state < AFTER_MATCH;
    if (!coder.bit(isMatch, context)) {
      const literal = literals[at && output[at - 1] >> 5];
      output[at] = afterLiteral ? coder.tree(literal, 8) : coder.byteLike(literal, output[at - recent[0]]);
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      at++;
      continue;
    }

    let length = 1;
    if (!coder.bit(isRepeat, state)) {
      length = matchLength(position);
      moveToFront(recent, 3, matchDistance(length));
      state = afterLiteral ? 7 : 10;
    } else {
      const age = coder.bit(isOlder, state) && (coder.bit(isBeyondSecond, state) ? 2 + coder.bit(isFourth, state) : 1);
      moveToFront(recent, age, recent[age]);
      if (age > 0 || coder.bit(isLong, context)) length = repeatLength(position);
      state = afterLiteral ? (length > 1 ? 8 : 9) : 11;
    }
    for (const end = at + length; at < end; at++) output[at] = output[at - recent[0]];
  }
  return output;
}

/** Puts `distance` first among the recent ones, and drops the one at `age`. */
function moveToFront(recent: number[], age: number, distance: number): void {
  for (let i = age; i > 0; i--) recent[i] = recent[i - 1];
  recent[0] = distance;
}

function lengthReader(coder: RangeDecoder): (position: number) => number {
  const choice = model(2);
  const short = models(POSITIONS, 8);
  const medium = models(POSITIONS, 8);
  const long = model(256);
  return (position) => {
    if (!coder.bit(choice, 0)) return SHORTEST_MATCH + coder.tree(short[position], 3);
    return SHORTEST_MATCH + (coder.bit(choice, 1) ? 16 + coder.tree(long, 8) : 8 + coder.tree(medium[position], 3));
  };
}

function distanceReader(coder: RangeDecoder): (length: number) => number {
  const slots = models(4, 64);
  const lowBits = models(MODELLED_SLOTS + 1, 32);
  return (length) => {
    // A slot gives a distance's top two bits and how many follow them.
    const slot = coder.tree(slots[Math.min(length - SHORTEST_MATCH, 3)], 6);
    if (slot < 4) return 1 + slot;
    const bits = (slot >> 1) - 1;
    const least = 1 + ((2 | (slot & 1)) << bits);
    if (slot < MODELLED_SLOTS) return least + coder.reversedTree(lowBits[slot], bits);
    return least + (coder.raw(bits - 4) << 4) + coder.reversedTree(lowBits[MODELLED_SLOTS], 4);
  };
}

const RANGE = 0;
const CODE = 1;

class RangeDecoder {
  // As plain fields, 32-bit values would be boxed.
  private readonly registers = Uint32Array.of(0xffffffff, 0);
  private next = HEADER_BYTES + 5;

  constructor(private readonly input: Uint8Array) {
    this.registers[CODE] = new DataView(input.buffer, input.byteOffset).getUint32(HEADER_BYTES + 1);
  }

  bit(model: Model, index: number): number {
    const { registers } = this;
    const chance = model[index];
    const bound = (registers[RANGE] >>> 11) * chance;
    let bit = 0;
    if (registers[CODE] < bound) {
      registers[RANGE] = bound;
      model[index] = chance + ((2048 - chance) >> 5);
    } else {
      registers[RANGE] -= bound;
      registers[CODE] -= bound;
      model[index] = chance - (chance >> 5);
      bit = 1;
    }
    if (registers[RANGE] < 1 << 24) this.refill();
    return bit;
  }

  /** A number whose bits come highest first, each modelled given those before it. */
  tree(model: Model, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = (node << 1) | this.bit(model, node);
    return node - (1 << bits);
  }

  reversedTree(model: Model, bits: number): number {
    const forward = this.tree(model, bits);
    let value = 0;
    for (let i = 0; i < bits; i++) value = (value << 1) | ((forward >> i) & 1);
    return value;
  }

  /** A byte whose bits are also modelled given those of `guess`, for as long as the two agree. */
  byteLike(model: Model, guess: number): number {
    let node = 1;
    let agrees = true;
    for (let shift = 7; shift >= 0; shift--) {
      const guessed = (guess >> shift) & 1;
      const bit = this.bit(model, agrees ? ((1 + guessed) << 8) + node : node);
      agrees &&= bit === guessed;
      node = (node << 1) | bit;
    }
    return node & 0xff;
  }

  /** A number whose bits are as likely 0 as 1. */
  raw(bits: number): number {
    const { registers } = this;
    let value = 0;
    for (let i = 0; i < bits; i++) {
      registers[RANGE] >>>= 1;
      const bit = registers[CODE] < registers[RANGE] ? 0 : 1;
      if (bit) registers[CODE] -= registers[RANGE];
      value = (value << 1) | bit;
      if (registers[RANGE] < 1 << 24) this.refill();
    }
    return value;
  }

  private refill(): void {
    this.registers[RANGE] <<= 8;
    this.registers[CODE] = (this.registers[CODE] << 8) | this.input[this.next++];
  }
}
