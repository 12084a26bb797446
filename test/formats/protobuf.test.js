// The bytes come from Python's protobuf package: protobuf.py makes them, and shows the messages.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { Session, functions as F, lit, range } from 'flintframe';
import { asText } from '../support/cases.js';

const recorded = JSON.parse(readFileSync(new URL('protobuf.json', import.meta.url), 'utf8'));
const [descriptors, order, chain] = ['descriptors', 'order', 'chain'].map(
  (key) => new Uint8Array(Buffer.from(recorded[key], 'hex')),
);

const decoded = (bytes, name, options = {}) => F.from_protobuf(lit(bytes), name, descriptors, options);
const textOf = async (column) => (await asText(range(1).select(column))).rows[0][0];
const conditionOf = (column, session = new Session()) =>
  session
    .range(1)
    .select(column)
    .collect()
    .catch((error) => error.condition);

test('a message becomes a struct', async (t) => {
  const { rows } = await asText(range(1).select(decoded(order, 'Order').alias('m')).select('m.*'));
  t.deepEqual(rows, [
    [
      '9007199254740993',
      'héron',
      'PAID',
      '[-1, 2]',
      '{tea -> 2.5}',
      '1969-12-31 23:59:59.999999',
      "INTERVAL '-0 00:00:01.5' DAY TO SECOND",
      '-1',
      '00FF',
      '{true}',
    ],
  ]);
});

test('the struct becomes the same bytes again, under any options', async (t) => {
  for (const options of [
    {},
    { 'enums.as.ints': true, 'upcast.unsigned.ints': true, 'unwrap.primitive.wrapper.types': true },
  ]) {
    t.is(
      await textOf(F.to_protobuf(decoded(order, 'shop.Order', options), 'Order', descriptors)),
      recorded.order.toUpperCase(),
    );
  }
});

test('a field that is not set is NULL, or its default when asked', async (t) => {
  t.is(await textOf(decoded(new Uint8Array(), 'Order').getField('id')), null);
  t.is(await textOf(decoded(new Uint8Array(), 'Order', { 'emit.default.values': true }).getField('state')), 'NEW');
});

test('a message that contains itself needs a depth', async (t) => {
  t.is(await conditionOf(decoded(chain, 'Node')), 'RECURSIVE_PROTOBUF_SCHEMA');
  t.is(await textOf(decoded(chain, 'Node', { 'recursive.fields.max.depth': 2 })), '{1, {2}}');
});

test('bad bytes fail, or are NULL in the permissive mode', async (t) => {
  t.is(await conditionOf(decoded(order.slice(0, 13), 'Order')), 'MALFORMED_PROTOBUF_MESSAGE');
  t.is(await textOf(decoded(order.slice(0, 13), 'Order', { mode: 'PERMISSIVE' })), null);
  t.is(await conditionOf(decoded(order, 'Invoice')), 'PROTOBUF_MESSAGE_NOT_FOUND');
});

test('descriptors come from a path, unless the session may not read files', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'shop.desc');
  writeFileSync(path, descriptors);
  const note = F.from_protobuf(lit(order), 'Order', path).getField('note');
  t.is(await textOf(note), 'héron');
  t.is(await conditionOf(note, new Session({ allowFileAccess: false })), 'FILE_ACCESS_DENIED');
  t.is(await conditionOf(F.from_protobuf(lit(order), 'Order', `${path}.old`)), 'PROTOBUF_DESCRIPTOR_FILE_NOT_FOUND');
});
