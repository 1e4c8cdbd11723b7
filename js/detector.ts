import { describe, typeName } from "./describe.js";
import { type Encoded, encode } from "./encode.js";
import type { Detector as Core } from "./generated/shiftpoint.js";
import { Handle } from "./handle.js";
import { wasm } from "./load.js";
import { checkOptions } from "./options.js";
import { createSchema, fromNote, labelChange, labelSummaries, type Schema, toNote } from "./schema.js";
import type { Batch, ClassSummary, Observation, Options, Posterior, Series, Step } from "./types.js";

/** `pushMany` copies this many cells into wasm at a time, so that a long series takes no more memory there. */
const BLOCK_CELLS = 16_384;
const LONGEST_RUN = 2 ** 32 - 1;

/** How `restore` hands a finished core to the constructor. */
class Restored {
  constructor(readonly core: Core) {}
}

/**
 * Finds changes in a stream, in constant time and memory per observation. It never looks ahead.
 *
 * Bad input throws a `TypeError` or a `RangeError`, and leaves the detector exactly as it was.
 *
 * @example
 * const detector = new Detector();
 * for (const value of stream) {
 *   const { change } = detector.push(value);
 *   if (change) console.log(`changed at ${change.index}`);
 * }
 */
export class Detector {
  private readonly handle: Handle<Core>;
  private schema: Schema;
  /** Whether a row is one real number, which needs no encoding. */
  private scalar = false;

  constructor(options?: Options) {
    if (options instanceof Restored) {
      this.handle = new Handle(options.core);
      this.schema = fromNote(options.core.channels(), options.core.takeNote());
    } else {
      const { settings, channels } = checkOptions(options);
      this.handle = new Handle(new (wasm().Detector)(settings));
      this.schema = createSchema(this.handle.get().channels(), channels);
    }
  }

  /** The detector that saved these bytes, in this release or an earlier one. It continues as if it had never stopped. */
  static restore(saved: Uint8Array): Detector {
    if (typeName(saved) !== "Uint8Array" || !ArrayBuffer.isView(saved)) {
      throw new TypeError(`restore takes the Uint8Array that save() returned; found ${describe(saved)}`);
    }
    wasm().Detector.checkHeader(saved.subarray(0, 16));
    return new Detector(new Restored(wasm().Detector.restore(saved)) as Options);
  }

  /** Takes one observation: a value, or a row with a cell for each channel. `null` stands for a whole missing row. */
  push(observation: Observation): Step {
    const core = this.handle.get();
    let changed: boolean;
    if (this.scalar && typeof observation === "number" && Math.abs(observation) !== Infinity) {
      changed = core.pushValue(observation);
    } else {
      changed = core.push(encode([observation], this.schema).cells);
      this.learnSchema();
    }
    const change = changed ? labelChange(this.schema, core.lastChange()) : null;
    return { index: core.observations() - 1, class: core.lastClass(), runLength: core.lastRunLength(), change };
  }

  /** Takes many observations, with the same results as pushing each in turn, but faster. */
  pushMany(values: Series): Batch {
    this.handle.get();
    const encoded = encode(values, this.schema);
    const batch = this.pushBlocks(encoded);
    this.learnSchema();
    for (const change of batch.changes) labelChange(this.schema, change);
    return batch;
  }

  /** The posterior over run lengths after the last observation. */
  posterior(): Posterior {
    const runs = this.handle.get().posterior();
    return {
      runLengths: new Uint32Array(runs.filter((_, at) => at % 2 === 0).map((length) => Math.min(length, LONGEST_RUN))),
      probabilities: runs.filter((_, at) => at % 2 === 1),
    };
  }

  /** The latent classes that the detector keeps, in order of id. `bocpd` has none. */
  classes(): ClassSummary[] {
    const classes: ClassSummary[] = this.handle.get().classes();
    for (const summary of classes) labelSummaries(this.schema, summary);
    return classes;
  }

  /** The whole state, options included, as versioned and checksummed bytes for `Detector.restore`. */
  save(): Uint8Array {
    return this.handle.get().save(toNote(this.schema));
  }

  /** Forgets everything but the options. The next observation has index 0. */
  reset(): void {
    const core = this.handle.get();
    core.reset();
    this.schema = createSchema(core.channels(), this.schema);
    this.scalar = false;
  }

  /** Releases the wasm memory now, rather than after garbage collection. Any other call then throws. */
  free(): void {
    this.handle.free();
  }

  /** The same as `free`, for `using` declarations. */
  [Symbol.dispose](): void {
    this.free();
  }

  private pushBlocks({ cells, width, rows }: Encoded): Batch {
    const core = this.handle.get();
    const blockRows = Math.ceil(BLOCK_CELLS / (width || 1));
    const pushBlock = (start: number): Batch => {
      const end = Math.min(rows, start + blockRows);
      return width > 0 ? core.pushMany(cells.subarray(start * width, end * width), width) : core.skip(end - start);
    };
    if (rows <= blockRows) return pushBlock(0);
    const batch: Batch = { classes: new Int32Array(rows), runLengths: new Uint32Array(rows), changes: [] };
    for (let start = 0; start < rows; start += blockRows) {
      const block = pushBlock(start);
      batch.classes.set(block.classes, start);
      batch.runLengths.set(block.runLengths, start);
      batch.changes.push(...block.changes);
    }
    return batch;
  }

  /** With no `channels` option, the first row sets them. */
  private learnSchema(): void {
    if (this.schema.length === 0) this.schema = createSchema(this.handle.get().channels());
    this.scalar = this.schema.length === 1 && this.schema[0]?.type === "real";
  }
}
