// Small files with planted changes, so clear that any sound detector finds them exactly.
import { simulate } from "shiftpoint";

/** Unit noise, cut off so that no value looks like the start of something. */
export function noise(length, seed = 1) {
  return Array.from(simulate({ scenario: "quiet", length, seed }).values, (value) => Math.max(-2, Math.min(2, value)));
}

/** Segments of equal length at these levels, with noise whose sd is a tenth. */
export function steps(levels, length = 100) {
  const values = noise(levels.length * length);
  return values.map((value, row) => Number((levels[Math.floor(row / length)] + value / 10).toFixed(3)));
}

export function day(row) {
  return new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10);
}

/** 200 days of a pace that falls from 15.2 to 9.1 on 10 April 2024. */
export const PACE = ["date,pace", ...steps([15.2, 9.1]).map((pace, row) => `${day(row)},${pace}`)].join("\n");

/** 400 bare numbers that change at 100, 200 and 300. */
export const STAIRS = steps([0, 10, 3, 20]).join("\n");

/** Every date could be day first or month first, and neither reading is more regular. */
export const AMBIGUOUS = "date,sales\n01/01/2024,1\n03/02/2024,2\n04/07/2024,3\n09/08/2024,4\n10/11/2024,5\n";

/** 200 days of four metrics. On 10 April `disk` rises by 10 sd, and on 30 May `latency` by 500. The others are quiet. */
export const METRICS = (() => {
  const levels = {
    cpu: () => 50,
    disk: (row) => (row < 100 ? 20 : 21),
    queue: () => 7,
    latency: (row) => (row < 150 ? 200 : 250),
  };
  const columns = Object.values(levels).map((levelAt, nth) =>
    noise(200, nth + 1).map((jolt, row) => (levelAt(row) + jolt / 10).toFixed(3)),
  );
  const rows = columns[0].map((_, row) => [day(row), ...columns.map((values) => values[row])]);
  return [["date", ...Object.keys(levels)], ...rows].join("\n");
})();

/** 400 days of sales that go from 100 to 110 on 10 April, to 55 on 19 July, and to 77 on 27 October. */
export const SALES = ["date,sales", ...steps([100, 110, 55, 77]).map((sales, row) => `${day(row)},${sales}`)].join(
  "\n",
);

/** Two shops' rows, interleaved. North changes on 20 February, and south, by more, on 10 April. */
export const SHOPS = (() => {
  const [north, south] = [steps([1, 9, 9], 50), steps([4, 4, 40], 50)];
  const rows = north.flatMap((value, row) => [`${day(row)},north,${value}`, `${day(row)},south,${south[row]}`]);
  return ["date,shop,sales", ...rows].join("\n");
})();
