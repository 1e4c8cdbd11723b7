import { encode } from "./encode.js";
import { LEFT_OUT, type LeavingOut } from "./left-out.js";
import { wasm } from "./load.js";
import { checkOptions } from "./options.js";
import { createSchema, labelChange, labelSummaries } from "./schema.js";
import { encodeTimes } from "./time.js";
import type { Detection, DetectOptions, Series } from "./types.js";
import { needingTimes } from "./zone.js";

/**
 * Finds the changes in a whole series, with hindsight, and summarises the segments between them.
 *
 * @example
 * const { changes, segments } = detect([10, 10, 10, 10, 10, 50, 50, 50, 50, 50]);
 */
export function detect(values: Series, options?: DetectOptions): Detection {
  const { settings: given, channels, time, zone } = checkOptions(options);
  const schema = createSchema(wasm().declaredChannels(given), channels);
  const { cells, width, rows } = encode(values, schema);
  const times = encodeTimes(time, rows);
  const settings = zone ? { ...given, utc_offsets: zone.offsets(needingTimes(times)) } : given;
  const leftOut = Float64Array.from((options as LeavingOut | undefined)?.[LEFT_OUT] ?? []);
  // With every row missing the channels are unknown, so there is nothing for a limit on each to be matched with.
  const unlimited = { ...settings, min_shift: undefined, min_relative_shift: undefined, direction: undefined };
  const detection: Detection =
    width > 0
      ? wasm().detect(cells, width, times, settings, leftOut)
      : wasm().detect(new Float64Array(rows).fill(Number.NaN), 1, times, unlimited, leftOut);
  for (const change of detection.changes) labelChange(schema, change);
  for (const segment of detection.segments) labelSummaries(schema, segment);
  return detection;
}
