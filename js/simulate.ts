import type { Simulator as Core } from "./generated/shiftpoint.js";
import { Handle } from "./handle.js";
import { wasm } from "./load.js";
import { checkFields, oneOf, whole } from "./options.js";
import type { ChannelType, Scenario, SimulateOptions, Simulation, SimulatorOptions, Value } from "./types.js";

/** In the crate's order, since it takes a scenario as its position here. */
const SCENARIOS: readonly Scenario[] = [
  "steps",
  "spread",
  "spikes",
  "regimes",
  "drill",
  "trend",
  "quiet",
  "wide",
  "mixed",
  "cyclic",
  "wandering",
  "waveform",
];

/** The names of the simulated streams. */
export const scenarios: readonly Scenario[] = /* @__PURE__ */ SCENARIOS.slice();

const rules = () => ({ scenario: oneOf(SCENARIOS), seed: whole });

/** An endless simulated stream with known changes. How it is cut into calls does not change it. */
export class Simulator {
  private readonly handle: Handle<Core>;

  constructor(options: SimulatorOptions) {
    const { scenario, seed } = checkFields(options, rules());
    const position = SCENARIOS.indexOf(rules().scenario(scenario, "option scenario"));
    this.handle = new Handle(new (wasm().Simulator)(position, seed));
  }

  /** The next `length` observations. `next(0)` gives just the channels. */
  next(length: number): Simulation {
    const core = this.handle.get();
    const [cells, changes]: [Float64Array, number[]] = core.nextRows(whole(length, "length"));
    const [described, labels]: [[string, ChannelType][], string[]] = core.describe();
    const channels = described.map(([name, type]) => ({ name, type }));
    if (channels.length === 1) return { values: cells, changes, channels };
    const row = (_: unknown, index: number): Value[] =>
      channels.map(({ type }, channel) => {
        const cell = cells[index * channels.length + channel] as number;
        if (Number.isNaN(cell)) return null;
        return type === "category" ? labels[cell] : cell;
      });
    return { values: Array.from({ length }, row), changes, channels };
  }

  /** Makes the next observation start a new segment. */
  injectChange(): void {
    this.handle.get().injectChange();
  }

  /** Makes the next observation a spike, which is not a change. */
  injectSpike(): void {
    this.handle.get().injectSpike();
  }

  /** Releases the wasm memory now, rather than after garbage collection. Any other call then throws. */
  free(): void {
    this.handle.free();
  }

  /** The same as `free`, for `using` declarations. */
  [Symbol.dispose](): void {
    this.free();
  }
}

/**
 * A simulated series with its true changes.
 *
 * @example
 * const { values, changes, channels } = simulate({ scenario: "mixed", seed: 1 });
 */
export function simulate(options: SimulateOptions): Simulation {
  const { length = 2000, ...settings } = checkFields(options, { ...rules(), length: whole });
  const simulator = new Simulator(settings as SimulatorOptions);
  try {
    return simulator.next(length);
  } finally {
    simulator.free();
  }
}
