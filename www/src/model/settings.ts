// What the user can set, and the package's options that follow from it.
import type { Method, Options } from "shiftpoint";

/** A `Detector` that never looks ahead, or `detect` on the whole series. */
export type Mode = "live" | "hindsight";

export type Tuning = Pick<Options, keyof typeof FIELDS>;
export type MethodOptions = Options & { method: Method };

export interface Settings {
  mode: Mode;
  method: Method;
  /** The method shown beside the first. */
  rival: Method | null;
  sensitivity: number;
  tuning: Tuning;
}

export const DEFAULT_SETTINGS: Settings = {
  mode: "live",
  method: "adaptive",
  rival: null,
  sensitivity: 0.5,
  tuning: {},
};

export const MODES: Record<Mode, { name: string; about: string }> = {
  live: { name: "Live", about: "never looks ahead" },
  hindsight: { name: "Hindsight", about: "sees the whole series" },
};

export const METHODS: Record<Method, { name: string; about: string }> = {
  adaptive: { name: "Adaptive", about: "The default. Needs no tuning, and passes over spikes." },
  paper: { name: "Paper", about: "The paper’s algorithm, which adds classes as it needs them." },
  fixed: { name: "Fixed classes", about: "The paper’s baseline, with a set number of classes." },
  bocpd: { name: "BOCPD", about: "Adams and MacKay’s detector, which has no classes." },
};

interface TuningField {
  label: string;
  methods: Method[];
  choices?: string[];
}

const ALL = Object.keys(METHODS) as Method[];

/** The package refuses an option that the method does not use, so each lists its users. */
const FIELDS = {
  lambda: { label: "Expected segment length", methods: ALL },
  alpha: { label: "Class concentration", methods: ["adaptive", "paper"] },
  classes: { label: "Number of classes", methods: ["fixed"] },
  birth: { label: "Offer a new class", methods: ["paper"], choices: ["always", "sampled"] },
  seed: { label: "Seed", methods: ["paper", "fixed"] },
  meanRate: { label: "Learning rate of means", methods: ["paper", "fixed"] },
  varianceRate: { label: "Learning rate of variances", methods: ["paper", "fixed"] },
  rateDecay: { label: "Decay of the rates", methods: ["paper", "fixed"] },
  center: { label: "Known centre", methods: ["paper", "fixed", "bocpd"] },
  scale: { label: "Known scale", methods: ["paper", "fixed", "bocpd"] },
  maxRuns: { label: "Run lengths kept", methods: ALL },
  maxClasses: { label: "Classes kept", methods: ["adaptive", "paper"] },
} satisfies Record<string, TuningField>;

export const TUNING: Record<keyof Tuning, TuningField> = FIELDS;

export function methodsOf({ method, rival }: Settings): Method[] {
  return rival ? [method, rival] : [method];
}

/** The options of each method on show. */
export function optionsOf(settings: Settings): MethodOptions[] {
  return methodsOf(settings).map((method) => {
    const used = Object.entries(settings.tuning).filter(
      ([name, value]) => value !== undefined && TUNING[name as keyof Tuning].methods.includes(method),
    );
    const options: MethodOptions = { method, sensitivity: settings.sensitivity, ...Object.fromEntries(used) };
    // Without a seed, the code on show would not reproduce the picture.
    if (options.birth === "sampled") options.seed ??= 0;
    return options;
  });
}
