// Reads Avro's bytes as values of a given type, which may have other fields than the schema that wrote them.
import { avroTypeMismatch, malformedAvro, unknownAvroSymbol } from '../../errors/avro.js';
import { claimMemory } from '../../heap.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { multiply } from '../../values/exact.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Exact, Value } from '../../values/value.js';
import { indexOfName } from '../binary/stored-schemas.js';
import { integerOfBytes } from '../../values/number/twos-complement.js';
import { widening } from '../binary/widening.js';
import { AvroInput, AvroOutput } from './binary.js';
import { writeDefault } from './encode.js';
import { resolvedBranch } from './resolution.js';
import { type AvroField, type AvroRecord, type AvroSchema, type AvroUnion, branchesOf } from './schema.js';
import { countsMillis, readingType } from './spark-types.js';

export type Decoder = (input: AvroInput) => Value;

/** Items that take no bytes could otherwise be claimed without end. */
const MOST_EMPTY_ITEMS = 1 << 20;
const BYTES_PER_ITEM = 64;

interface Place {
  /** The fields that lead to a value. */
  readonly path: readonly string[];
  readonly caseSensitive: boolean;
}

/**
 * @param expected The reader's schema. By Avro's rules of resolution it may rename, add and drop fields, widen numbers,
 * and change the choices of unions and enums.
 */
export function decoderFor(
  written: AvroSchema,
  type: DataType,
  expected = written,
  place: Place = { path: [], caseSensitive: false },
): Decoder {
  if (written.kind === 'union') return unionDecoder(written, type, expected, place);
  const later = resolvedBranch(written, expected);
  if (!later) throw avroTypeMismatch(place.path, written.kind, type);
  if (written.kind === 'null') return () => null;
  const members = branchesOf(expected);
  if (members.length > 1 && type.kind === 'struct') {
    const [{ fields }, member] = [type, members.indexOf(later)];
    if (fields.length !== members.length)
      throw avroTypeMismatch(place.path, `a union of ${members.length} types`, type);
    const decode = decoderFor(written, fields[member].dataType, later, place);
    return (input) => fields.map((_, index) => (index === member ? decode(input) : null));
  }
  if (written.kind === 'record' && later.kind === 'record' && type.kind === 'struct')
    return recordDecoder(written, type, later, place);
  if (written.kind === 'array' && later.kind === 'array' && type.kind === 'array') {
    const item = decoderFor(written.items, type.elementType, later.items, place);
    return (input) => {
      const items: Value[] = [];
      readBlocks(input, () => items.push(item(input)));
      return items;
    };
  }
  if (written.kind === 'map' && later.kind === 'map' && type.kind === 'map' && type.keyType.kind === 'string') {
    const item = decoderFor(written.values, type.valueType, later.values, place);
    return (input) => {
      const entries = new Map<string, Value>();
      readBlocks(input, () => entries.set(decodeUtf8(input.bytes()), item(input)));
      return { keys: [...entries.keys()], values: [...entries.values()] };
    };
  }
  // Two logical types may differ in their unit or their scale, and then the writer's tells what a number stands for.
  const meant = written.properties.logicalType && later.properties.logicalType ? written : later;
  const own = ['record', 'array', 'map'].includes(written.kind) ? undefined : readingType(meant, type);
  const convert = own && widening(own, type);
  if (!convert) throw avroTypeMismatch(place.path, own?.simpleString() ?? written.kind, type);
  const read = leafDecoder(written, later, own, place);
  if (countsMillis(meant, own)) return (input) => multiply(read(input) as Exact, 1000);
  return convert === 'same' ? read : (input) => convert(read(input) as NonNullable<Value>);
}

function readBlocks(input: AvroInput, readItem: () => unknown): void {
  for (let count = Number(input.long()); count !== 0; count = Number(input.long())) {
    // A negative count is followed by the block's size.
    if (count < 0) input.long();
    if (Math.abs(count) > input.remaining + MOST_EMPTY_ITEMS) throw malformedAvro('a list is longer than its bytes');
    claimMemory(Math.abs(count) * BYTES_PER_ITEM, 'a list in Avro data');
    for (let left = Math.abs(count); left > 0; left--) readItem();
  }
}

function choose<Item>(items: readonly Item[], input: AvroInput): Item {
  const item = items[Number(input.long())];
  if (item === undefined) throw malformedAvro('a union or an enum has no such choice');
  return item;
}

function enumDecoder(symbols: readonly string[], later: AvroSchema, { path }: Place): Decoder {
  const known = new Set(later.kind === 'enum' ? later.symbols : symbols);
  const fallback = later.properties.default;
  return (input) => {
    const symbol = choose(symbols, input);
    if (known.has(symbol)) return symbol;
    if (typeof fallback === 'string') return fallback;
    throw unknownAvroSymbol(path, symbol);
  };
}

function leafDecoder(written: AvroSchema, later: AvroSchema, type: DataType, place: Place): Decoder {
  switch (written.kind) {
    case 'boolean':
      return (input) => input.byte() === 1;
    case 'int':
    case 'long':
      if (later.kind === 'float') return (input) => Math.fround(Number(input.long()));
      if (later.kind === 'double') return (input) => Number(input.long());
      return written.kind === 'int' ? (input) => Number(input.long()) | 0 : (input) => input.long();
    case 'float':
      return (input) => input.float();
    case 'double':
      return (input) => input.double();
    case 'enum':
      return enumDecoder(written.symbols, later, place);
    default: {
      const size = written.kind === 'fixed' ? written.size : undefined;
      if (type.kind === 'string') return (input) => decodeUtf8(input.bytes());
      return type.kind === 'decimal'
        ? (input) => integerOfBytes(input.bytes(size))
        : (input) => new Uint8Array(input.bytes(size));
    }
  }
}

/** A branch that the reader's schema lacks fails only once a value takes it. */
function unionDecoder(union: AvroUnion, type: DataType, expected: AvroSchema, place: Place): Decoder {
  const decoders = union.branches.map((branch): Decoder => {
    if (resolvedBranch(branch, expected)) return decoderFor(branch, type, expected, place);
    return () => {
      throw avroTypeMismatch(place.path, branch.kind, type);
    };
  });
  return (input) => choose(decoders, input)(input);
}

function recordDecoder(written: AvroRecord, { fields }: StructType, expected: AvroRecord, place: Place): Decoder {
  const named = (candidates: readonly AvroField[], name: string): AvroField | undefined => {
    const names = candidates.map((own) => own.name);
    return candidates[indexOfName(names, name, place.caseSensitive)];
  };
  const steps = written.fields.map(({ schema }) => ({
    index: -1,
    decode: (input: AvroInput): Value => (skip(schema, input, 0), null),
  }));
  const initial = fields.map(({ name, dataType }, index): Value => {
    const path = [...place.path, name];
    const later = named(expected.fields, name);
    // The two schemas' own names match only in the same letter case.
    const sources = [later?.name, ...(later?.aliases ?? [])].map((own) =>
      written.fields.find((field) => field.name === own),
    );
    const source = later ? sources.find(Boolean) : named(written.fields, name);
    if (source) {
      steps[written.fields.indexOf(source)] = {
        index,
        decode: decoderFor(source.schema, dataType, later?.schema, { ...place, path }),
      };
    } else if (later) {
      const output = new AvroOutput();
      writeDefault(later.schema, later.fallback, output, path);
      return decoderFor(later.schema, dataType)(new AvroInput(output.take()));
    }
    return null;
  });
  return (input) => {
    const values = initial.slice();
    for (const { index, decode } of steps) {
      const value = decode(input);
      if (index >= 0) values[index] = value;
    }
    return values;
  };
}

const DEEPEST = 1000;

function skip(schema: AvroSchema, input: AvroInput, depth: number): void {
  if (depth > DEEPEST) throw malformedAvro(`a value is nested more than ${DEEPEST} deep`);
  const { kind } = schema;
  if (kind === 'record') for (const field of schema.fields) skip(field.schema, input, depth + 1);
  else if (kind === 'union') skip(choose(schema.branches, input), input, depth + 1);
  else if (kind === 'array') readBlocks(input, () => skip(schema.items, input, depth + 1));
  else if (kind === 'map') readBlocks(input, () => (input.bytes(), skip(schema.values, input, depth + 1)));
  else if (kind === 'int' || kind === 'long' || kind === 'enum') input.long();
  else if (kind === 'string' || kind === 'bytes') input.bytes();
  else input.bytes(kind === 'fixed' ? schema.size : { null: 0, boolean: 1, float: 4, double: 8 }[kind]);
}
