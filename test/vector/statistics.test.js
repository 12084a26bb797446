import test from 'ava';
import { importSource } from '../support/source.js';

const { statisticsOfBatches, statisticsOfSample, boxed } = await importSource(
  'lib/vector/statistics.ts',
  'lib/vector/vector.ts',
);

function statisticsOf(rows, valueAt) {
  const batches = Array.from({ length: 4 }, (_, batch) => {
    const values = Array.from({ length: rows / 4 }, (_, row) => valueAt((batch * rows) / 4 + row));
    return { length: values.length, columns: [boxed(values)] };
  });
  return statisticsOfBatches(batches, rows)(0);
}

test('a small column has exact statistics', (t) => {
  t.deepEqual(statisticsOfSample([3, null, 9n, 3], 4), { min: 3, max: 9, nullFraction: 0.25, distinct: 2 });
  t.deepEqual(statisticsOfSample(['a', 'b'], 2), { nullFraction: 0, distinct: 2 });
  t.deepEqual(statisticsOfSample([null], 1), { nullFraction: 1, distinct: 0 });
});

test('NaN and the infinities are no bounds', (t) => {
  t.like(statisticsOfSample([NaN, 1, Infinity, 2], 4), { min: 1, max: 2 });
});

for (const [name, distinct, valueAt] of [
  ['a key', 100_000, (row) => row],
  ['five values', 5, (row) => `v${row % 5}`],
  ['scattered repeats', 10_000, (row) => (row * 7919) % 10_000],
  ['sorted repeats', 10_000, (row) => Math.floor(row / 10)],
]) {
  test(`a sample counts the values of ${name} within a half`, (t) => {
    const ratio = statisticsOf(100_000, valueAt).distinct / distinct;
    t.true(ratio > 1 / 1.5 && ratio < 1.5, String(ratio));
  });
}
