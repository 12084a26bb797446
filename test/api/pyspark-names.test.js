// pyspark-names.json lists the public names of PySpark 4.0.5's `functions` module and of its relational classes.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { Session, Window, col, functions } from 'flintframe';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

const spark = new Session();
const df = spark.range(1);
const ours = {
  functions,
  DataFrame: df,
  Column: col('a'),
  GroupedData: df.groupBy(),
  Window,
  na: df.na,
  stat: df.stat,
  tvf: spark.tvf,
};

const leftOut = read('../../docs/compatibility.md')
  .split(/^## /m)
  .find((section) => section.startsWith('Left out'))
  .split('\n')
  .map((line) => line.split('|').map((cell) => cell.trim()));

for (const [owner, names] of Object.entries(JSON.parse(read('pyspark-names.json')))) {
  test(`${owner} has PySpark's names, but for those that the docs list as left out`, (t) => {
    const missing = names.split(' ').filter((name) => !(name in ours[owner]));
    const listed = leftOut.filter((cells) => cells[1] === `\`${owner}\``).flatMap((cells) => cells[2].match(/\w+/g));
    t.deepEqual(missing.sort(), listed.sort());
  });
}
