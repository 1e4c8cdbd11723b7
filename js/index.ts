export { detect } from "./detect.js";
export { Detector } from "./detector.js";
export { Simulator, scenarios, simulate } from "./simulate.js";
export type * from "./types.js";
