// Saves the fixtures of a build's format that tests/fixtures lacks, and records how that build goes on from each.
// Usage: node tests/package/save-fixtures.mjs [the build's index.js]

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { continuation, FIXTURES, FIXTURES_3, fixtureFile, isDefault, pushRows } from "./fixture-stream.mjs";

const { Detector } = await import(process.argv[2] ? pathToFileURL(process.argv[2]) : "shiftpoint");
const version = Buffer.from(new Detector().save()).readUInt16LE(4);

function saveIfAbsent(name, content) {
  const file = fixtureFile(version, name);
  if (!existsSync(file)) writeFileSync(file, content);
  return readFileSync(file);
}

const continued = {};
for (const fixture of version === 1 ? FIXTURES : FIXTURES_3) {
  const detector = new Detector(fixture.options);
  pushRows(detector, fixture, 0, fixture.rows);
  const saved = saveIfAbsent(`${fixture.name}.shiftpoint`, detector.save());
  const { classesAtFirst, ...future } = continuation(Detector.restore(saved), fixture);
  continued[fixture.name] = isDefault(fixture) ? { classesAtFirst } : { classesAtFirst, ...future };
}
saveIfAbsent("continued.json", `${JSON.stringify(continued, null, 2)}\n`);
