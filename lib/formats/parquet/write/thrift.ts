// Writes Thrift's compact protocol.
import { encodeUtf8 } from '../../../values/text/utf8.js';
import { WIRE } from '../thrift.js';

/** A `number` is written as an i32 and a `bigint` as an i64. An empty list is one of structs. */
export type Field = number | bigint | boolean | string | Uint8Array | Fields | readonly Field[];

/** A struct's fields by their numbers, which JS keeps in ascending order. */
export interface Fields {
  readonly [id: number]: Field | undefined;
}

function wireOf(field: Field): number {
  if (typeof field === 'boolean') return field ? WIRE.true : WIRE.false;
  if (typeof field === 'number' || typeof field === 'bigint') return typeof field === 'number' ? WIRE.i32 : WIRE.i64;
  if (typeof field === 'string' || field instanceof Uint8Array) return WIRE.binary;
  return Array.isArray(field) ? WIRE.list : WIRE.struct;
}

function writeVarint(number: number, output: number[]): void {
  for (; number >= 128; number = Math.floor(number / 128)) output.push((number % 128) + 128);
  output.push(number);
}

function writeValue(field: Field, output: number[]): void {
  if (typeof field === 'boolean') output.push(wireOf(field));
  else if (typeof field === 'number' || typeof field === 'bigint')
    writeVarint(field < 0 ? -2 * Number(field) - 1 : 2 * Number(field), output);
  else if (typeof field === 'string' || field instanceof Uint8Array) {
    const bytes = typeof field === 'string' ? encodeUtf8(field) : field;
    writeVarint(bytes.length, output);
    for (const byte of bytes) output.push(byte);
  } else if (Array.isArray(field)) {
    const items = field as readonly Field[];
    const wire = typeof items[0] === 'boolean' ? WIRE.true : wireOf(items.at(0) ?? {});
    output.push((Math.min(15, items.length) << 4) | wire);
    if (items.length >= 15) writeVarint(items.length, output);
    for (const item of items) writeValue(item, output);
  } else writeStruct(field as Fields, output);
}

/** No field of Parquet's is more than 15 after the one before. */
function writeStruct(fields: Fields, output: number[]): void {
  let last = 0;
  for (const [id, field] of Object.entries(fields) as [string, Field | undefined][]) {
    if (field === undefined) continue;
    output.push(((Number(id) - last) << 4) | wireOf(field));
    if (typeof field !== 'boolean') writeValue(field, output);
    last = Number(id);
  }
  output.push(WIRE.stop);
}

export function thriftOf(fields: Fields): Uint8Array {
  const output: number[] = [];
  writeStruct(fields, output);
  return new Uint8Array(output);
}
