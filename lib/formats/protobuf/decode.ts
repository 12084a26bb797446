// Spark's type for a Protobuf message, and its values.
import type { DescField, DescMessage, Registry } from '@bufbuild/protobuf';
import type { ReflectList, ReflectMap, ReflectMessage } from '@bufbuild/protobuf/reflect';
import { malformedMessage, recursiveMessage } from '../../errors/protobuf.js';
import {
  ArrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  DAY_TO_SECOND,
  DOUBLE,
  type DataType,
  DecimalType,
  FLOAT,
  INT,
  MapType,
  STRING,
  StructType,
  TIMESTAMP,
  field,
} from '../../types/data-type.js';
import { exact, wrapLong } from '../../values/exact.js';
import type { Value } from '../../values/value.js';
import { type MessageType, TIME_MESSAGES, isWrapper, protobuf, reflection } from './descriptors.js';

/** Two kinds of a field's presence. */
const [IMPLICIT, LEGACY_REQUIRED] = [2, 3];
const DEEPEST_RECURSION = 10;

export interface DecodeOptions {
  readonly recursionDepth: number;
  readonly anyAsJson: boolean;
  readonly emitDefaults: boolean;
  readonly enumsAsInts: boolean;
  readonly upcastUnsigned: boolean;
  readonly unwrapWrappers: boolean;
  readonly keepEmptyMessages: boolean;
}

interface Reading {
  readonly type: DataType;
  read(value: never): Value;
}

interface Place extends DecodeOptions {
  readonly registry: Registry;
  /** The messages of the fields that lead here. */
  readonly enclosing: readonly DescMessage[];
}

export function messageDecoder(
  { message, registry }: MessageType,
  options: DecodeOptions,
): { type: DataType; decode(bytes: Uint8Array): Value } {
  const [{ fromBinary }, { reflect }] = [protobuf(), reflection()];
  const { type, read } = structReading(message, { ...options, registry, enclosing: [message] });
  const decode = (bytes: Uint8Array): Value => {
    try {
      const parsed = reflect(message, fromBinary(message, bytes));
      // A known field that arrived with another wire type was written under another schema.
      if (parsed.getUnknown()?.some(({ no }) => parsed.findNumber(no)))
        throw new Error('a field has the wrong wire type');
      return read(parsed as never);
    } catch (error) {
      throw malformedMessage((error as Error).message);
    }
  };
  return { type, decode };
}

function scalarReading(scalar: number, { upcastUnsigned }: Place): Reading {
  const name = protobuf().ScalarType[scalar];
  if (name === 'UINT32' && upcastUnsigned) return { type: BIGINT, read: (value: number) => value };
  if (name === 'UINT64' && upcastUnsigned)
    return { type: new DecimalType(20, 0), read: (value: bigint) => exact(BigInt(value)) };
  if (name.endsWith('32')) return { type: INT, read: (value: number) => value | 0 };
  if (name.endsWith('64')) return { type: BIGINT, read: (value: bigint) => wrapLong(exact(BigInt(value))) };
  const type = { BOOL: BOOLEAN, BYTES: BINARY, FLOAT, DOUBLE }[name] ?? STRING;
  return { type, read: name === 'FLOAT' ? Math.fround : (value: Value) => value };
}

/** `undefined` for a message that is left out: an empty one, or one past the depth of recursion. */
function messageReading(message: DescMessage, place: Place): Reading | undefined {
  const time = TIME_MESSAGES.get(message.typeName);
  if (time) {
    const [seconds, nanos] = message.fields;
    const read = (value: ReflectMessage): Value =>
      exact(BigInt(value.get(seconds) as bigint) * 1_000_000n + BigInt(value.get(nanos) as number) / 1000n);
    return { type: time === 'timestamp' ? TIMESTAMP : DAY_TO_SECOND, read };
  }
  if (place.anyAsJson && message.typeName === 'google.protobuf.Any') {
    const { toJsonString } = protobuf();
    const format = {
      registry: place.registry,
      useProtoFieldName: true,
      alwaysEmitImplicit: place.emitDefaults,
      enumAsInteger: place.enumsAsInts,
    };
    return { type: STRING, read: (value: ReflectMessage) => toJsonString(message, value.message, format) };
  }
  if (place.unwrapWrappers && isWrapper(message)) {
    const [inner] = message.fields;
    const { type, read } = scalarReading(inner.scalar ?? 0, place);
    return { type, read: (value: ReflectMessage) => read(value.get(inner) as never) };
  }
  const repeats = place.enclosing.filter((other) => other === message).length;
  if (repeats > 0 && (place.recursionDepth <= 0 || place.recursionDepth > DEEPEST_RECURSION))
    throw recursiveMessage(message.typeName);
  if (repeats > 0 && repeats >= place.recursionDepth) return undefined;
  const reading = structReading(message, { ...place, enclosing: [...place.enclosing, message] });
  return reading.type.fields.length > 0 ? reading : undefined;
}

function fieldReading(declared: DescField, place: Place): Reading | undefined {
  let item: Reading | undefined;
  if (declared.message) item = messageReading(declared.message, place);
  else if (!declared.enum) item = scalarReading(declared.scalar, place);
  else if (place.enumsAsInts) item = { type: INT, read: (number: number) => number };
  else {
    const { value, name } = declared.enum;
    item = { type: STRING, read: (number: number) => value[number]?.name ?? `UNKNOWN_ENUM_VALUE_${name}_${number}` };
  }
  if (!item || (declared.fieldKind !== 'list' && declared.fieldKind !== 'map')) return item;
  const readAll = (values: Iterable<unknown>, { read }: Reading): Value[] =>
    Array.from(values, (value) => read(value as never));
  if (declared.fieldKind === 'list')
    return { type: new ArrayType(item.type, false), read: (list: ReflectList) => readAll(list, item) };
  const key = scalarReading(declared.mapKey, place);
  return {
    type: new MapType(key.type, item.type, false),
    read: (map: ReflectMap) => ({ keys: readAll(map.keys(), key), values: readAll(map.values(), item) }),
  };
}

function structReading(message: DescMessage, place: Place): Reading & { readonly type: StructType } {
  const members = message.fields.flatMap((declared) => {
    const reading = fieldReading(declared, place);
    const repeated = declared.fieldKind === 'list' || declared.fieldKind === 'map';
    const lacksPresence = declared.presence === IMPLICIT && declared.fieldKind !== 'message';
    const always = repeated || declared.proto.defaultValue !== '' || (place.emitDefaults && lacksPresence);
    return reading ? [{ declared, always, ...reading }] : [];
  });
  if (members.length === 0 && place.keepEmptyMessages) {
    return { type: new StructType([field('__dummy_field_in_empty_struct', STRING)]), read: () => [null] };
  }
  return {
    type: new StructType(
      members.map(({ declared, type }) => field(declared.name, type, declared.presence !== LEGACY_REQUIRED)),
    ),
    read: (value: ReflectMessage) =>
      members.map(({ declared, always, read }) =>
        always || value.isSet(declared) ? read(value.get(declared) as never) : null,
      ),
  };
}
