/** The first whole number from `first` up to `end` that passes a test which all later ones pass too, or `end`. */
export function firstWhere(first: number, end: number, passes: (at: number) => boolean): number {
  let [low, high] = [first, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many of a list's items, which are in order of `keyOf`, have a key under `limit`. */
export function countBelow<Item>(items: Item[], limit: number, keyOf: (item: Item) => number): number {
  return firstWhere(0, items.length, (at) => keyOf(items[at] as Item) >= limit);
}
