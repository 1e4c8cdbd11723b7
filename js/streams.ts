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

/** What the next byte is. `IN_CONSTANT + n` is a byte of a wide constant with n more to follow. */
const OPCODE = 0;
const VECTOR_OPCODE = 1;
const NUMBER = 2;
const ALIGNMENT = 3;
const LOCAL = 4;
const OFFSET = 5;
const IN_CONSTANT = 6;

/** The streams one after another, and where each starts. The build calls this. */
export function splitStreams(wasm: Uint8Array): { bytes: Uint8Array; starts: number[] } {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  let role = OPCODE;
  for (const byte of wasm) {
    streams[streamOf(role)].push(byte);
    role = roleAfter(role, byte);
  }
  const starts = streams.map((_, nth) => streams.slice(0, nth).flat().length);
  return { bytes: Uint8Array.from(streams.flat()), starts };
}

export function joinStreams(bytes: Uint8Array, starts: number[]): Uint8Array<ArrayBuffer> {
  const wasm = new Uint8Array(bytes.length);
  const next = starts.slice();
  // This runs once, mostly before the engine has optimised it, so the loop only looks things up.
  const streams = Uint8Array.from({ length: IN_CONSTANT + 16 }, (_, role) => streamOf(role));
  const roles = new Uint8Array(streams.length * 256).map((_, at) => roleAfter(at >> 8, at & 0xff));
  for (let at = 0, role = OPCODE; at < wasm.length; at++) {
    const byte = bytes[next[streams[role]]++];
    wasm[at] = byte;
    role = roles[(role << 8) | byte];
  }
  return wasm;
}

function streamOf(role: number): number {
  if (role >= IN_CONSTANT) return WIDE_CONSTANTS;
  if (role === OFFSET) return OFFSETS;
  return role === LOCAL ? LOCALS : CODE;
}

function roleAfter(role: number, byte: number): number {
  if (role >= IN_CONSTANT) return role === IN_CONSTANT ? OPCODE : role - 1;
  if (role === OPCODE) return operandOf(byte);
  if (role === ALIGNMENT) return OFFSET;
  if (role === VECTOR_OPCODE) {
    if (byte < V128_CONST) return ALIGNMENT;
    return byte <= SHUFFLE ? IN_CONSTANT + 15 : OPCODE;
  }
  // The top bit of each byte of a number says that more follow.
  return byte >= 0x80 ? role : OPCODE;
}

function operandOf(opcode: number): number {
  if (opcode >= LOCAL_GET && opcode <= LOCAL_TEE) return LOCAL;
  if (opcode >= FIRST_LOAD && opcode <= LAST_STORE) return ALIGNMENT;
  if (opcode === F64_CONST) return IN_CONSTANT + 7;
  if (opcode === SIMD_PREFIX) return VECTOR_OPCODE;
  return WITH_NUMBER.includes(opcode) ? NUMBER : OPCODE;
}
