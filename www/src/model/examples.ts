// The simulated streams and the real data sets on offer.
import weatherUrl from "datasets/seattle-weather.csv?url";
import unemploymentUrl from "datasets/unemployment-across-industries.json?url";
import jobsUrl from "datasets/us-employment.csv?url";
import type { Scenario } from "shiftpoint";
import type { Guesses } from "shiftpoint/table";

/** What the page says about a source. */
export interface Caption {
  title: string;
  about?: string;
  credit?: string;
}

export interface DataSet extends Caption {
  name: string;
  url: string;
  overrides?: Guesses;
  columns?: string[];
}

export const FIRST_EXAMPLE: Scenario = "steps";

export const STREAMS: Record<string, Caption> = {
  steps: { title: "Level steps", about: "A simulated level that steps up and down in noise." },
  regimes: { title: "Recurring states", about: "A simulated signal with three states." },
  spikes: { title: "Steps among spikes", about: "Simulated steps, with spikes that should raise no alarm." },
  spread: { title: "Changing spread", about: "Simulated noise that grows and shrinks around a fixed level." },
  trend: { title: "Turning trend", about: "A simulated line whose slope changes." },
  cyclic: { title: "Steps in a cycle", about: "A simulated cycle, with steps smaller than its swing." },
  wandering: { title: "Jumps in a random walk", about: "A simulated level that wanders, and now and then jumps." },
  drill: { title: "Drill log", about: "Simulated rock strata, with correlated noise and brief dropouts." },
  mixed: { title: "Mixed types", about: "A simulated number, count, yes or no, and category, with gaps." },
  wide: { title: "Fifty sensors", about: "Fifty simulated channels, of which three move at each change." },
  quiet: { title: "No change", about: "Simulated noise in which nothing changes until you inject something." },
};

const TERMS = "A U.S. government work in the public domain, through vega-datasets.";
const BLS =
  `U.S. Bureau of Labor Statistics. ${TERMS} BLS.gov cannot vouch for the data or analyses derived from these data ` +
  "after the data have been retrieved from BLS.gov.";

export const DATA_SETS: Record<string, DataSet> = {
  weather: {
    title: "Seattle weather",
    about: "Daily numbers and a category.",
    credit: `Data: NOAA National Climatic Data Center. ${TERMS} The category is derived, for teaching.`,
    name: "seattle-weather.csv",
    url: weatherUrl,
    columns: ["precipitation", "temp_max", "wind", "weather"],
  },
  jobs: {
    title: "U.S. jobs",
    about: "Jobs gained or lost each month, in thousands.",
    credit: `Data: Current Employment Statistics, ${BLS}`,
    name: "us-employment.csv",
    url: jobsUrl,
    columns: ["nonfarm_change"],
  },
  unemployment: {
    title: "U.S. unemployment",
    about: "By industry, in %.",
    credit: `Data: Current Population Survey, ${BLS}`,
    name: "unemployment-across-industries.json",
    url: unemploymentUrl,
    overrides: { series: "Business services" },
    columns: ["rate"],
  },
};
