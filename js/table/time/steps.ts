/** How a column moves from each value to the next, passing over NaN. */
export interface Steps {
  present: number;
  up: number;
  down: number;
  /** From 0 when it rises as often as it falls, or never moves, to 1 when it goes one way only. */
  orderliness: number;
  isFalling: boolean;
  /** The sizes of the steps that are not zero. */
  smallest: number;
  largest: number;
  least: number;
  most: number;
}

export function stepsOf(values: Float64Array): Steps {
  let [present, up, down, largest, previous] = [0, 0, 0, 0, Number.NaN];
  let [smallest, least, most] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (Number.isNaN(value)) continue;
    if (value > previous) up++;
    if (value < previous) down++;
    if (present++ > 0 && value !== previous) {
      smallest = Math.min(smallest, Math.abs(value - previous));
      largest = Math.max(largest, Math.abs(value - previous));
    }
    least = Math.min(least, value);
    most = Math.max(most, value);
    previous = value;
  }
  const orderliness = Math.abs(up - down) / Math.max(1, up + down);
  return { present, up, down, orderliness, isFalling: down > up, smallest, largest, least, most };
}

/** Whether most of the steps that a column takes are its smallest one. */
export function isRegular(values: Float64Array, { smallest, up, down }: Steps): boolean {
  let equal = 0;
  for (let index = 1; index < values.length; index++) {
    if (Math.abs((values[index] as number) - (values[index - 1] as number)) === smallest) equal++;
  }
  return equal > (up + down) / 2;
}
