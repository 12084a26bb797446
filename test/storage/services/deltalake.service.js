import test from 'ava';
import { read } from 'flintframe';
import { folderWith } from '../../files/folder.js';
import { runPython } from './python.js';

const AS_PYTHON = {
  day: 'string(day)',
  at: `date_format(at, "yyyy-MM-dd'T'HH:mm:ss.SSSSSS")`,
  wall: `date_format(wall, "yyyy-MM-dd'T'HH:mm:ss.SSSSSS")`,
  price: 'string(price)',
  big: 'string(big)',
  ratio: 'double(ratio)',
};
const FILTERS = [
  'id >= 19',
  "key = 'é/雪'",
  'key IS NULL',
  'small IS NULL',
  `big = ${2n ** 62n + 9n}`,
  'ratio >= float(0.9)',
  'price = 0.5',
  "text > repeat('long ', 20) || '8'",
  "at > TIMESTAMP'2024-01-03 01:02:03.000400'",
  "day < DATE'1582-01-01'",
  'place.x = 9 OR place.x IS NULL',
];

test("every version of deltalake's tables reads as it reads them, with and without skipping", async (t) => {
  for (const { path, version, rows } of runPython('write_tables.py', folderWith(t)())) {
    const df = read.delta(path, { versionAsOf: version }).orderBy('id');
    const names = (await df.schema()).fields.map(({ name }) => name);
    t.deepEqual(
      await df.selectExpr(names.map((name) => `${AS_PYTHON[name] ?? name} AS ${name}`)).collect(),
      rows,
      `${path}@v${version}`,
    );
    const whole = await df.localCheckpoint();
    for (const filter of names.length > 2 ? FILTERS : [])
      t.deepEqual(
        await df.where(filter).collect(),
        await whole.where(filter).collect(),
        `${path}@v${version} ${filter}`,
      );
  }
});
