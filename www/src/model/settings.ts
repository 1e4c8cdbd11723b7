// What the user can set, and the package's options that follow from it.
import type { Direction, Method, Options, Period } from "shiftpoint";
import type { ReportOptions } from "shiftpoint/report";

/** A `Detector` that never looks ahead, or `detect` on the whole series. */
export type Mode = "live" | "hindsight";

export type Tuning = Pick<Options, keyof typeof FIELDS>;
export type MethodOptions = Options & { method: Method };

/** What is absent is left to the package. */
export interface Settings extends Tuning {
  mode: Mode;
  method: Method;
  /** The method shown beside the first. */
  rival?: Method;
  sensitivity: number;
  waveform?: boolean;
  period?: false | Period;
  minShift?: number;
  minRelativeShift?: number;
  direction?: Direction;
  maxChanges?: number;
  since?: number;
  /** Ranges of positions on the time axis, with both their ends. */
  ignore?: [from: number, to: number][];
  timeZone?: string;
  /** With none, no event is called worse. */
  better?: "lower" | "higher";
  /** Of a file. Default: every signal. */
  columns?: string[];
  together?: boolean;
  /** Which of a file's several series is open. With none, they are shown as an overview. */
  series?: string;
}

export const DEFAULT_SETTINGS: Settings = { mode: "live", method: "adaptive", sensitivity: 0.5 };

export const MODES: Record<Mode, { name: string; about: string }> = {
  live: { name: "Live", about: "never looks ahead" },
  hindsight: { name: "Hindsight", about: "sees the whole series" },
};

export const METHODS: Record<Method, { name: string; about: string }> = {
  adaptive: { name: "Adaptive", about: "The default. It allows for cycles, drift and spikes." },
  paper: { name: "Paper", about: "The paper’s algorithm, which adds classes as it needs them." },
  fixed: { name: "Fixed classes", about: "The paper’s baseline, with a set number of classes." },
  bocpd: { name: "BOCPD", about: "Adams and MacKay’s detector, which has no classes." },
};

interface TuningField {
  label: string;
  /** The default of each method that uses the option, in words if it is no one value. The rest would refuse it. */
  defaults: Partial<Record<Method, number | string>>;
  /** What each value that it takes is called. */
  choices?: Record<string, string>;
}

const ESTIMATED = { paper: "estimated", fixed: "estimated", bocpd: "estimated" };

const FIELDS = {
  lambda: {
    label: "Expected segment length",
    defaults: { adaptive: "grows with the stream", paper: 1e6, fixed: 1e6, bocpd: 1e6 },
  },
  alpha: { label: "Class concentration", defaults: { adaptive: 1, paper: 1 } },
  classes: { label: "Number of classes", defaults: { fixed: 10 } },
  birth: {
    label: "When a new class is offered",
    defaults: { paper: "by our mended rule" },
    choices: { always: "at every point", sampled: "at random, as in the paper" },
  },
  seed: { label: "Seed", defaults: { paper: 0, fixed: 0 } },
  meanRate: { label: "Learning rate of means", defaults: { paper: 1, fixed: 1 } },
  varianceRate: { label: "Learning rate of variances", defaults: { paper: 0.02, fixed: 0.02 } },
  rateDecay: { label: "Decay of the rates", defaults: { paper: 0.98, fixed: 0.98 } },
  center: { label: "Known centre", defaults: ESTIMATED },
  scale: { label: "Known scale", defaults: ESTIMATED },
  maxRuns: { label: "Run lengths kept", defaults: { adaptive: 64, paper: 128, fixed: 128, bocpd: 128 } },
  maxClasses: { label: "Classes kept", defaults: { adaptive: 32, paper: 32 } },
} satisfies Record<string, TuningField>;

export const TUNING: Record<keyof Tuning, TuningField> = FIELDS;
export const TUNING_NAMES = Object.keys(TUNING) as (keyof Tuning)[];

export function methodsOf({ method, rival }: Settings): Method[] {
  return rival ? [method, rival] : [method];
}

/** The settings that go on to the next source, since they say nothing about this one. */
export function portable(settings: Settings): Partial<Settings> {
  const tuning = TUNING_NAMES.filter((name) => name !== "center" && name !== "scale");
  return pick(settings, ["method", "rival", "sensitivity", ...tuning]);
}

/** The detector's options for each method on show. */
export function optionsOf(settings: Settings): MethodOptions[] {
  return methodsOf(settings).map((method) => {
    const names: (keyof Settings)[] = TUNING_NAMES.filter((name) => method in TUNING[name].defaults);
    if (method === "adaptive")
      names.push(...(settings.waveform ? (["waveform"] as const) : (["period", "timeZone"] as const)));
    if (!settings.waveform) names.push("minShift", "minRelativeShift", "direction");
    const options: MethodOptions = { ...pick(settings, ["sensitivity", ...names]), method };
    // Without a seed, the code on show would not reproduce the picture.
    if (options.birth === "sampled") options.seed ??= 0;
    return options;
  });
}

/** The options that only `analyse` takes, on these `columns` of a file. */
export function reportOptionsOf(settings: Settings, columns: string[]): ReportOptions {
  const options = pick(settings, ["columns", "together", "since", "ignore", "timeZone", "maxChanges"]);
  return settings.better === "higher" ? { ...options, higherIsBetter: columns } : options;
}

function pick<Name extends keyof Settings>(settings: Settings, names: Name[]): Pick<Settings, Name> {
  const given = names.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]])) as Pick<Settings, Name>;
}
