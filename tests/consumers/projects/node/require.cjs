const { Detector, detect } = require("shiftpoint");
const { readTable } = require("shiftpoint/table");
const { exercise } = require("./exercise.cjs");

exercise({ Detector, detect, readTable }).then((found) => console.log(JSON.stringify(found)));
