// The simulated streams and the real data sets on offer.
import weatherUrl from "datasets/seattle-weather.csv?url";
import unemploymentUrl from "datasets/unemployment-across-industries.json?url";
import jobsUrl from "datasets/us-employment.csv?url";
import sanJuanUrl from "flights/san-juan.csv?url";
import winterSunUrl from "flights/winter-sun.csv?url";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** What the page says about a source. */
export interface Caption {
  title: string;
  about?: string;
  credit?: string;
}

/** With no file, it is the simulated scenario of the same name. */
export interface Example extends Caption {
  file?: { name: string; url: string };
  settings?: Partial<Settings>;
  /** How many of a stream's rows are in view, where its segments are long. */
  span?: number;
  seed?: number;
}

const TERMS = "A U.S. government work in the public domain, through vega-datasets.";
const BLS =
  `U.S. Bureau of Labor Statistics. ${TERMS} BLS.gov cannot vouch for the data or analyses derived from these data ` +
  "after the data have been retrieved from BLS.gov.";
const BTS =
  "Data: counted from three million on-time records of the U.S. Bureau of Transportation Statistics, through vega-datasets.";

export const EXAMPLES: Record<string, Example> = {
  steps: { title: "Level steps", about: "A simulated level that steps up and down in noise." },
  regimes: { title: "Recurring states", about: "A simulated signal with three states." },
  spikes: { title: "Steps among spikes", about: "Simulated steps, with spikes that should raise no alarm." },
  spread: {
    title: "Changing spread",
    about: "Simulated noise that grows and shrinks around a fixed level.",
    // The usual seed gives an unusually hard stream, in which two changes of five are missed live.
    seed: 2,
  },
  trend: { title: "Turning trend", about: "A simulated line whose slope changes." },
  cyclic: {
    title: "Steps in a cycle",
    about: "Simulated hourly traffic, with steps smaller than its daily swing. The period is set to a week.",
    // Left to find the week, a live detector takes the first two weekends for changes.
    settings: { period: 168 },
    span: 2400,
  },
  wandering: { title: "Jumps in a random walk", about: "A simulated level that wanders, and now and then jumps." },
  waveform: {
    title: "Changing rhythm",
    about: "A simulated wave that changes its shape, while its mean and spread stay put.",
    settings: { waveform: true, mode: "hindsight" },
    span: 3000,
  },
  drill: { title: "Drill log", about: "Simulated rock strata, with correlated noise and brief dropouts." },
  mixed: { title: "Mixed types", about: "A simulated number, count, yes or no, and category, with gaps." },
  wide: { title: "Fifty sensors", about: "Fifty simulated channels, of which three move at each change." },
  quiet: { title: "No change", about: "Simulated noise in which nothing changes until you inject something." },

  flights: {
    title: "Flights from San Juan",
    about: "Departures a day by the large U.S. airlines.",
    credit: BTS,
    file: { name: "san-juan.csv", url: sanJuanUrl },
  },
  airports: {
    title: "Flights from the winter sun",
    about: "Departures a day at twelve airports.",
    credit: BTS,
    file: { name: "winter-sun.csv", url: winterSunUrl },
  },
  jobs: {
    title: "U.S. jobs",
    about: "A column for each sector, in thousands of jobs.",
    credit: `Data: Current Employment Statistics, ${BLS}`,
    file: { name: "us-employment.csv", url: jobsUrl },
  },
  unemployment: {
    title: "U.S. unemployment",
    about: "Industries stacked in one table, in %.",
    credit: `Data: Current Population Survey, ${BLS}`,
    file: { name: "unemployment-across-industries.json", url: unemploymentUrl },
    settings: { columns: ["rate"] },
  },
  weather: {
    title: "Seattle weather",
    about: "Daily numbers and a category.",
    credit: `Data: NOAA National Climatic Data Center. ${TERMS} The category is derived, for teaching.`,
    file: { name: "seattle-weather.csv", url: weatherUrl },
  },
};

export const FIRST_EXAMPLE = "flights";

/** The examples that have a button of their own. */
export const FEATURED = {
  flights: "Real cycle",
  airports: "Wide file",
  steps: "Live stream",
  waveform: "Waveform",
};

export function settingsOf(example: string): Settings {
  const { file, settings } = EXAMPLES[example] ?? {};
  return { ...DEFAULT_SETTINGS, mode: file ? "hindsight" : "live", ...settings };
}
