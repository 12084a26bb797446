// Sums up a result in a few numbers, so that engines in different processes can compare answers.
const TOLERANCE = 1e-9;

function weightOf(value) {
  if (typeof value !== 'string') return 1 + (Math.abs(Number(value)) || 0);
  let hash = 0;
  for (let index = 0; index < value.length; index++) hash = (hash * 31 + value.charCodeAt(index)) % 1009;
  return 1 + hash;
}

export function columnsOfObjects(objects) {
  return Object.fromEntries(Object.keys(objects[0]).map((name) => [name, objects.map((object) => object[name])]));
}

/** The number of rows, a sum that ties each row's values together, and one that depends on the order of `orderedBy`. */
export function digestOf(table, orderedBy) {
  const columns = Object.values(table);
  const { length } = columns[0];
  let content = 0;
  let order = 0;
  for (let row = 0; row < length; row++) {
    content += columns.reduce((product, column) => product * weightOf(column[row]), 1);
    if (orderedBy) order += row * table[orderedBy][row];
  }
  return [length, content, order];
}

export function digestsAgree(left, right) {
  return left.every((value, index) => Math.abs(value - right[index]) <= TOLERANCE * Math.abs(value));
}
