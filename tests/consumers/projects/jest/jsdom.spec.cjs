const { Detector, detect } = require("shiftpoint");
const { findStep } = require("./exercise.cjs");

test("this environment lacks the text codecs", () => {
  expect([typeof TextDecoder, typeof TextEncoder]).toEqual(["undefined", "undefined"]);
});

test("finds the step", () => {
  const { push, pushMany, detect: detected } = require("./expected.json");
  expect(findStep({ Detector, detect })).toEqual({ push, pushMany, detect: detected });
});

test("text goes into wasm and comes back whole", () => {
  const name = "100% Größe 温度 🌡";
  const detector = new Detector({ channels: [{ name, type: "count" }] });
  expect(() => detector.push(-1)).toThrow(name);
});
