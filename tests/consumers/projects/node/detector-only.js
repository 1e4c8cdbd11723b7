import { Detector } from "shiftpoint";

console.log(new Detector().push(1).index);
