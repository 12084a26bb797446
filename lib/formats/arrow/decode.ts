// Arrow's columns as vectors of the types that are wanted.
import { storedTypeMismatch, unreadableArrowType } from '../../errors/columnar.js';
import { claimMemory } from '../../heap.js';
import { runSync } from '../../task.js';
import { BIGINT, BINARY, type DataType, type StructField, StructType, field } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import type { Value } from '../../values/value.js';
import { decodeVariant } from '../../values/variant/binary.js';
import { concatVectors } from '../../vector/concat.js';
import { allRows, nullVector, takeOrNull } from '../../vector/take.js';
import { type Batch, type Vector, boxed, isFixed, sliceVector, valuesOf } from '../../vector/vector.js';
import { valuesOfSpans } from '../binary/spans.js';
import { indexOfName } from '../binary/stored-schemas.js';
import { mapVector } from '../binary/wide-numbers.js';
import { widening } from '../binary/widening.js';
import { bitsOf, byteArraysOf, integersOf, nullsIn, numbersOf, spansOf, tooFewValues } from './buffers.js';
import { ARROW, type ArrowColumn, type ArrowData, type ArrowTable } from './flechette.js';
import { ownTypeOf, storedTypeOf } from './types.js';

export const BYTES_PER_ROW = 8;
/** Text stays coded if its dictionary is small, or each entry stands for at least so many rows. */
const [SMALL_DICTIONARY, ROWS_PER_ENTRY] = [1024, 8];
const VARIANT_PARTS = new StructType([field('value', BINARY), field('metadata', BINARY)]);

export interface Reading {
  /** The names that lead to the column. */
  readonly path: readonly string[];
  /** For a file, whose fields are found by name. A table's are those of its type, in order. */
  readonly file?: { readonly caseSensitive: boolean; readonly isDeclared: boolean };
}

interface Entries {
  readonly type: DataType;
  readonly vector: Vector;
  /** If they are distinct strings. */
  texts?: readonly string[] | null;
}

/** Batches share a dictionary, which is decoded once. */
const decodedEntries = new WeakMap<ArrowColumn, Entries>();

const concatenated = (parts: readonly Vector[]): Vector =>
  parts.length === 0 ? nullVector(0) : runSync(concatVectors(parts));

function withNulls(vector: Vector, nulls: Uint8Array | null): Vector {
  if (!nulls) return vector;
  return vector.layout === 'boxed'
    ? boxed(vector.values.map((value, row) => (nulls[row] ? null : value)))
    : { ...vector, nulls };
}

function distinctTexts({ type, vector }: Entries): readonly string[] | null {
  const texts = type.kind === 'string' ? valuesOf(vector) : [null];
  return !texts.includes(null) && new Set(texts).size === texts.length ? (texts as string[]) : null;
}

function lookedUp(data: ArrowData, dictionary: ArrowColumn, type: DataType, reading: Reading): Vector {
  let entries = decodedEntries.get(dictionary);
  if (entries?.type !== type) {
    entries = { type, vector: concatenated(dictionary.data.map((part) => vectorOfArrow(part, type, reading))) };
    decodedEntries.set(dictionary, entries);
  }
  const size = entries.vector.values.length;
  const nulls = nullsIn(data);
  const indexes = integersOf(data, data.type.indices ?? { typeId: ARROW.int }, nulls);
  if (!isFixed(indexes)) throw tooFewValues();
  const codes = new Int32Array(data.length);
  for (let row = 0; row < codes.length; row++) {
    const code = indexes.values[row];
    if (!(code >= 0 && code < size) && !nulls?.[row]) throw tooFewValues();
    codes[row] = code;
  }
  if (entries.texts === undefined && size > 0 && size <= Math.max(SMALL_DICTIONARY, data.length / ROWS_PER_ENTRY))
    entries.texts = distinctTexts(entries);
  if (entries.texts) return { layout: 'dictionary', values: codes, nulls, dictionary: entries.texts };
  for (let row = 0; nulls && row < codes.length; row++) codes[row] |= -nulls[row];
  return takeOrNull([entries.vector], codes)[0];
}

function expandedRuns(
  { children: [ends, values], length, offset = 0 }: ArrowData,
  type: DataType,
  reading: Reading,
): Vector {
  const rows = new Int32Array(length);
  let start = 0;
  valuesOf(integersOf(ends, ends.type, null)).forEach((stored, run) => {
    const end = Math.max(start, Number(stored) - offset);
    rows.fill(run, start, end);
    start = end;
  });
  if (start < length || values.length < ends.length) throw tooFewValues();
  return takeOrNull([vectorOfArrow(values, type, reading)], rows)[0];
}

function childrenOf(data: ArrowData, fields: readonly StructField[], { path, file }: Reading): Vector[] {
  const names = data.type.children?.map(({ name }) => name ?? '') ?? [];
  return fields.map(({ name, dataType }, position) => {
    const index = file ? indexOfName(names, name, file.caseSensitive) : position;
    if (index < 0) return nullVector(data.length);
    const child = vectorOfArrow(data.children[index], dataType, { path: [...path, name], file });
    if (child.values.length < data.length) throw tooFewValues();
    return sliceVector(child, 0, data.length);
  });
}

function variantsOf(data: ArrowData, nulls: Uint8Array | null, { path }: Reading): Vector {
  const file = { caseSensitive: true, isDeclared: false };
  const [values, metadata] = childrenOf(data, VARIANT_PARTS.fields, { path, file }).map(valuesOf);
  const variantAt = (value: Value, row: number): Value =>
    nulls?.[row] || !(value as Uint8Array | null)?.length
      ? null
      : decodeVariant({ value: value as Uint8Array, metadata: metadata[row] as Uint8Array });
  return boxed(values.map(variantAt));
}

function nested(data: ArrowData, type: DataType, nulls: Uint8Array | null, reading: Reading): Vector {
  if (type.kind === 'variant') return variantsOf(data, nulls, reading);
  if (type.kind === 'struct')
    return { layout: 'struct', values: allRows(data.length), nulls, children: childrenOf(data, type.fields, reading) };
  const stored = type.kind === 'map' ? data.children[0].children : data.children;
  const children = innerTypes(type).map((own, index) => vectorOfArrow(stored[index], own, reading));
  const { values, ends, first, last } = spansOf(data, Math.min(...children.map((child) => child.values.length)), nulls);
  const own = children.map((child) => sliceVector(child, first, last));
  return { layout: type.kind === 'map' ? 'map' : 'list', values, ends, nulls, children: own };
}

function simple(data: ArrowData, type: DataType, nulls: Uint8Array | null, name: string): Vector {
  if (type.kind === 'string') return byteArraysOf(data, nulls);
  if (type.kind === 'binary') return valuesOfSpans(byteArraysOf(data, nulls), type);
  if (type.kind !== 'boolean') return withNulls(numbersOf(data, type, nulls, name), nulls);
  const values = bitsOf(data.values, data, 0);
  for (let row = 0; nulls && row < nulls.length; row++) values[row] &= ~nulls[row];
  return { layout: 'boolean', values, nulls };
}

export function vectorOfArrow(data: ArrowData, wanted: DataType, reading: Reading): Vector {
  const { path, file } = reading;
  const { typeId } = data.type;
  const name = path.join('.');
  claimMemory(data.length * BYTES_PER_ROW, 'a column of Arrow data');
  if (data.dictionary) return lookedUp(data, data.dictionary, wanted, reading);
  if (typeId === ARROW.null) return nullVector(data.length);
  if (typeId === ARROW.runEnds) return expandedRuns(data, wanted, reading);
  const own = ownTypeOf(data.type) ?? (file?.isDeclared ? storedTypeOf(data.type) : undefined);
  if (!own) throw unreadableArrowType(name, file && storedTypeOf(data.type));
  const nulls = nullsIn(data);
  if (['array', 'map', 'struct', 'variant'].includes(own.kind)) {
    const isStruct = typeId === ARROW.struct && (wanted.kind === 'struct' || wanted.kind === 'variant');
    if (own.kind !== wanted.kind && !isStruct) throw storedTypeMismatch(path, own, wanted);
    return nested(data, wanted, nulls, reading);
  }
  const type = wanted.kind === 'bigint' && (typeId === ARROW.timestamp || typeId === ARROW.duration) ? BIGINT : own;
  const convert = widening(type, wanted);
  if (!convert) throw storedTypeMismatch(path, type, wanted);
  const vector = simple(data, type, nulls, name);
  return convert === 'same' ? vector : mapVector(vector, wanted, convert);
}

/** A table's columns at some indexes, batch by batch. */
export function batchesOfArrow(
  table: ArrowTable,
  wanted: readonly { readonly index: number; readonly field: StructField }[],
): Batch[] {
  const lengths = table.getChildAt(0)?.data.map(({ length }) => length) ?? [table.numRows];
  const columns = wanted.map(({ index, field: { name, dataType } }) =>
    (table.getChildAt(index)?.data ?? []).map((data) => vectorOfArrow(data, dataType, { path: [name] })),
  );
  const isCutAlike = (parts: readonly Vector[]): boolean =>
    parts.length === lengths.length && parts.every(({ values }, at) => values.length === lengths[at]);
  if (!columns.every(isCutAlike)) return [{ length: table.numRows, columns: columns.map(concatenated) }];
  return lengths.map((length, at) => ({ length, columns: columns.map((parts) => parts[at]) }));
}
