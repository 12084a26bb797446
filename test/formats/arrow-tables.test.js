import { tableFromArrays } from '@uwdata/flechette';
import * as apache from 'apache-arrow';
import test from 'ava';
import { fromArrow, fromColumns, sql } from 'flintframe';
import { asText } from '../support/cases.js';
import { everyType } from './every-type.js';

const frame = sql(everyType('arrow'));

test('a table, and the bytes of both formats, come back as they went', async (t) => {
  for (const options of [{}, { ipc: 'stream' }, { ipc: 'file' }]) {
    t.deepEqual(await asText(fromArrow(await frame.toArrow(options))), await asText(frame));
  }
});

test('Apache Arrow JS reads ours, and we read its tables and their slices', async (t) => {
  const table = apache.tableFromIPC(await frame.toArrow({ ipc: 'stream' }));
  t.is(table.getChild('big').get(0), 9223372036854775807n);
  t.deepEqual(await asText(fromArrow(table)), await asText(frame));
  t.deepEqual(await asText(fromArrow(table.slice(1))), await asText(frame.offset(1)));
  t.deepEqual(await fromArrow(apache.tableFromArrays({ word: ['a', 'b', 'a'] })).collect(), [
    { word: 'a' },
    { word: 'b' },
    { word: 'a' },
  ]);
});

test('the keys of a map cannot be NULL, as pyarrow demands', async (t) => {
  const { schema } = apache.tableFromIPC(await frame.select('lookup').toArrow({ ipc: 'stream' }));
  t.deepEqual(
    schema.fields[0].type.children[0].type.children.map(({ nullable }) => nullable),
    [false, true],
  );
});

test('buffers of doubles are shared both ways', async (t) => {
  const x = Float64Array.of(0.5, 1.5);
  const table = await fromArrow(tableFromArrays({ x })).toArrow();
  t.is(table.getChild('x').toArray().buffer, x.buffer);
});

test('changing a table does not change the DataFrame that gave it', async (t) => {
  const own = fromColumns({ x: Float64Array.of(0.5, 1.5) });
  (await own.toArrow()).getChild('x').toArray().fill(9);
  t.deepEqual(await own.collect(), [{ x: 0.5 }, { x: 1.5 }]);
});
