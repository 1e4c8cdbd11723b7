// Wasm compresses a tenth better when some kinds of operand are moved into streams of their own. A byte's
// stream depends only on the bytes before it, so any bytes come back as they were, whether or not they are code.

const CODE = 0;
const LOCALS = 1;
const OFFSETS = 2;
const WIDE_CONSTANTS = 3;
const STREAMS = 4;

const LOCAL_GET = 0x20;
const LOCAL_TEE = 0x22;
const FIRST_LOAD = 0x28;
const LAST_STORE = 0x3e;
const F64_CONST = 0x44;
/** `br`, `br_if`, `call`, `i32.const` and `i64.const`, whose operand compresses best where it is. */
const WITH_NUMBER = [0x0c, 0x0d, 0x10, 0x41, 0x42];

const SIMD_PREFIX = 0xfd;
/** After the prefix, the opcodes before these two load or store. */
const V128_CONST = 0x0c;
const SHUFFLE = 0x0d;

/** The streams one after another, and where each starts. The build calls this. */
export function splitStreams(wasm: Uint8Array): { bytes: Uint8Array; starts: number[] } {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  let at = 0;
  walk((stream) => {
    if (at === wasm.length) return -1;
    streams[stream].push(wasm[at]);
    return wasm[at++];
  });
  return {
    bytes: Uint8Array.from(streams.flat()),
    starts: streams.map((_, nth) => streams.slice(0, nth).flat().length),
  };
}

export function joinStreams(bytes: Uint8Array, starts: number[]): Uint8Array<ArrayBuffer> {
  const wasm = new Uint8Array(bytes.length);
  const next = starts.slice();
  let at = 0;
  walk((stream) => {
    if (at === wasm.length) return -1;
    wasm[at] = bytes[next[stream]++];
    return wasm[at++];
  });
  return wasm;
}

/** Names the stream of each byte in turn to `take`, which returns that byte, or −1 at the end. */
function walk(take: (stream: number) => number): void {
  const number = (stream: number) => {
    // The top bit of each byte says that more follow.
    while (take(stream) >= 0x80);
  };
  const address = () => {
    take(CODE); // The alignment.
    number(OFFSETS);
  };
  const constant = (bytes: number) => {
    for (let i = 0; i < bytes; i++) take(WIDE_CONSTANTS);
  };
  for (let opcode = take(CODE); opcode >= 0; opcode = take(CODE)) {
    if (opcode >= LOCAL_GET && opcode <= LOCAL_TEE) number(LOCALS);
    else if (opcode >= FIRST_LOAD && opcode <= LAST_STORE) address();
    else if (opcode === F64_CONST) constant(8);
    else if (opcode === SIMD_PREFIX) {
      const vectorOpcode = take(CODE);
      if (vectorOpcode < V128_CONST) address();
      else if (vectorOpcode <= SHUFFLE) constant(16);
    } else if (WITH_NUMBER.includes(opcode)) number(CODE);
  }
}
