import { encode } from "./encode.js";
import { wasm } from "./load.js";
import { checkOptions } from "./options.js";
import { createSchema, labelChange, labelSummaries } from "./schema.js";
import type { Detection, Options, Series } from "./types.js";

/**
 * Finds the changes in a whole series, with hindsight, and summarises the segments between them.
 *
 * @example
 * const { changes, segments } = detect([10, 10, 10, 10, 10, 50, 50, 50, 50, 50]);
 */
export function detect(values: Series, options?: Options): Detection {
  const { settings, channels } = checkOptions(options);
  const schema = createSchema(wasm().declaredChannels(settings), channels);
  const { cells, width, rows } = encode(values, schema);
  const detection: Detection =
    width > 0
      ? wasm().detect(cells, width, settings)
      : wasm().detect(new Float64Array(rows).fill(Number.NaN), 1, settings);
  for (const change of detection.changes) labelChange(schema, change);
  for (const segment of detection.segments) labelSummaries(schema, segment);
  return detection;
}
