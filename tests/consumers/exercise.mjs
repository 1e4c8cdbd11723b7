// What every consumer project does with the package. Each gets it as exercise.js and exercise.cjs, with the data of
// planted.mjs written in place of PLANTED.

const { values, csv, xlsx } = PLANTED;

export function findStep({ Detector, detect }) {
  const detector = new Detector();
  return {
    push: indices(values.flatMap((value) => detector.push(value).change ?? [])),
    pushMany: indices(new Detector().pushMany(Float64Array.from(values)).changes),
    detect: indices(detect(values).changes),
  };
}

export async function exercise({ Detector, detect, readTable }) {
  const analyse = async (file) => {
    const [column] = (await readTable(file)).columns;
    return { name: column.name, length: column.values.length, changes: indices(detect(column.values).changes) };
  };
  const workbook = Uint8Array.from(atob(xlsx), (character) => character.charCodeAt(0));
  return { ...findStep({ Detector, detect }), csv: await analyse(csv), xlsx: await analyse(workbook) };
}

function indices(changes) {
  return changes.map((change) => change.index);
}
