import { wasm } from "./load.js";

interface Limits {
  channels: number;
  categories: number;
  cells: number;
}

let known: Limits | undefined;

/** The crate's limits, so that oversized input is refused before any of it is copied. */
export function limits(): Limits {
  if (!known) {
    const [channels = 0, categories = 0, cells = 0] = wasm().limits();
    known = { channels, categories, cells };
  }
  return known;
}
