import { describe, typeName } from "./describe.js";
import { type Encoded, encode } from "./encode.js";
import type { Detector as Core } from "./generated/shiftpoint.js";
import { Handle } from "./handle.js";
import { wasm } from "./load.js";
import { checkOptions } from "./options.js";
import { createSchema, fromNote, labelChange, labelSummaries, type Schema, toNote, undoingOnError } from "./schema.js";
import { encodeTime, encodeTimes, timeOption } from "./time.js";
import type { Batch, ClassSummary, Cycle, Observation, Options, Posterior, Series, Step, Time } from "./types.js";
import { needingTimes, Zone } from "./zone.js";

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
  private zone: Zone | undefined;
  /** Whether a row is one real number, which needs no encoding. */
  private scalar = false;

  constructor(options?: Options) {
    if (options instanceof Restored) {
      this.handle = new Handle(options.core);
      const { schema, timeZone } = fromNote(options.core.channels(), options.core.takeNote());
      [this.schema, this.zone] = [schema, timeZone === undefined ? undefined : new Zone(timeZone)];
    } else {
      const { settings, channels, time, zone } = checkOptions(options);
      if (time !== undefined)
        throw new TypeError("option time is for detect; a Detector takes it in push and pushMany");
      this.handle = new Handle(new (wasm().Detector)(settings));
      this.schema = createSchema(this.handle.get().channels(), channels);
      this.zone = zone;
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

  /** Takes one observation with its time. Give a time on every call or on none; it may repeat, but not go backwards. */
  push(observation: Observation, options?: { time?: Time }): Step;
  /** Takes one observation: a value, or a row with a cell for each channel. `null` stands for a whole missing row. */
  push(observation: Observation): Step;
  push(observation: Observation, options?: unknown): Step {
    const given = timeOption(options);
    const time = given === undefined ? undefined : encodeTime(given, 0);
    const core = this.handle.get();
    let changed: boolean;
    if (this.scalar && typeof observation === "number" && Math.abs(observation) !== Infinity) {
      this.followClock(time);
      changed = core.pushValue(observation, time);
    } else {
      changed = this.pushRow(observation, time);
    }
    const change = changed ? labelChange(this.schema, core.lastChange()) : null;
    return { index: core.observations() - 1, class: core.lastClass(), runLength: core.lastRunLength(), change };
  }

  /** Takes many observations with a time for each. A `Float64Array` of times is the fast path. */
  pushMany(values: Series, options?: { time?: ArrayLike<Time> }): Batch;
  /** Takes many observations, with the same results as pushing each in turn, but faster. */
  pushMany(values: Series): Batch;
  pushMany(values: Series, options?: unknown): Batch {
    this.handle.get();
    const batch = undoingOnError(this.schema, () => {
      const encoded = encode(values, this.schema);
      const times = encodeTimes(timeOption(options), encoded.rows);
      if (this.zone && encoded.rows > 0) this.setClocks(needingTimes(times));
      return this.pushBlocks(encoded, times);
    });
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

  /** The cycles that the detector follows now, by channel and then shortest first. */
  cycles(): Cycle[] {
    return this.handle.get().cycles();
  }

  /** The whole state, options included, as versioned and checksummed bytes for `Detector.restore`. */
  save(): Uint8Array {
    return this.handle.get().save(toNote(this.schema, this.zone?.name));
  }

  /** Forgets everything but the options. The next observation has index 0. */
  reset(): void {
    const core = this.handle.get();
    core.reset();
    this.schema = createSchema(core.channels(), this.schema);
    this.scalar = false;
    this.zone &&= new Zone(this.zone.name);
  }

  /** Releases the wasm memory now, rather than after garbage collection. Any other call then throws. */
  free(): void {
    this.handle.free();
  }

  /** The same as `free`, for `using` declarations. */
  [Symbol.dispose](): void {
    this.free();
  }

  private followClock(time: number | undefined): void {
    if (this.zone && !this.zone.knows(needingTimes(time))) this.setClocks([time as number]);
  }

  /** Tells the core of the zone's offsets at these `times`. */
  private setClocks(times: ArrayLike<number>): void {
    for (const { from, offset } of this.zone?.offsets(times) ?? []) this.handle.get().setUtcOffset(from, offset);
  }

  private pushRow(observation: Observation, time: number | undefined): boolean {
    const { schema, handle } = this;
    const changed = undoingOnError(schema, () => {
      const { cells } = encode([observation], schema);
      this.followClock(time);
      return handle.get().push(cells, time);
    });
    this.learnSchema();
    return changed;
  }

  private pushBlocks({ cells, width, rows }: Encoded, times: Float64Array | undefined): Batch {
    const core = this.handle.get();
    const blockRows = Math.ceil(BLOCK_CELLS / (width || 1));
    const pushBlock = (start: number): Batch => {
      const end = Math.min(rows, start + blockRows);
      const blockTimes = times?.subarray(start, end);
      if (width === 0) return core.skip(end - start, blockTimes);
      return core.pushMany(cells.subarray(start * width, end * width), width, blockTimes);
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
