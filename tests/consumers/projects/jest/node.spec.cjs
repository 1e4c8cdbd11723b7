const { Detector, detect } = require("shiftpoint");
const { readTable } = require("shiftpoint/table");
const { exercise } = require("./exercise.cjs");

test("finds the step in numbers and in files", async () => {
  expect(await exercise({ Detector, detect, readTable })).toEqual(require("./expected.json"));
}, 60_000);
