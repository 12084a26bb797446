// Writes structs as Protobuf messages.
import type { DescEnum, DescField, DescMessage } from '@bufbuild/protobuf';
import type { ReflectList, ReflectMap, ReflectMessage } from '@bufbuild/protobuf/reflect';
import { messageFieldsDiffer, notInEnum, protobufTypeMismatch, unfitForMessage } from '../../errors/protobuf.js';
import { SparkError } from '../../errors/spark-error.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { floorModulo, quotient, remainder, subtract } from '../../values/exact.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import { TIME_MESSAGES, isWrapper, protobuf, reflection } from './descriptors.js';

/** Gives the value that the library takes for a field or one of its items. */
type Writing = (value: never) => unknown;

export function messageEncoder(type: StructType, message: DescMessage): (value: Value) => Uint8Array {
  const { toBinary } = protobuf();
  const write = structWriting(type, message);
  return (value) => {
    try {
      return toBinary(message, write(value as readonly Value[]).message);
    } catch (error) {
      throw error instanceof SparkError ? error : unfitForMessage((error as Error).message);
    }
  };
}

function scalarWriting(type: DataType, scalar: number): Writing | undefined {
  const name = protobuf().ScalarType[scalar];
  const unsigned = /^(UINT|FIXED)/.test(name);
  if (name.endsWith('32') && (type.kind === 'int' || (name === 'UINT32' && type.kind === 'bigint'))) {
    return (value: number) => (unsigned && type.kind === 'int' ? value >>> 0 : value);
  }
  if (
    name.endsWith('64') &&
    (type.kind === 'bigint' || (name === 'UINT64' && type.kind === 'decimal' && type.scale === 0))
  ) {
    return (value: Exact) => (unsigned && type.kind === 'bigint' ? BigInt.asUintN(64, BigInt(value)) : BigInt(value));
  }
  return type.kind === ({ BOOL: 'boolean', BYTES: 'binary' }[name] ?? name.toLowerCase())
    ? (value: Value) => value
    : undefined;
}

function enumWriting({ kind }: DataType, { values, typeName }: DescEnum): Writing | undefined {
  if (kind !== 'string' && kind !== 'int') return undefined;
  return (given: string | number) => {
    const found = values.find(({ name, number }) => name === given || number === given);
    if (!found) throw notInEnum(String(given), typeName);
    return found.number;
  };
}

function filled(message: DescMessage): (...values: unknown[]) => ReflectMessage {
  const { reflect } = reflection();
  return (...values) => {
    const result = reflect(message);
    values.forEach((value, index) => result.set(message.fields[index], value));
    return result;
  };
}

function messageWriting(type: DataType, message: DescMessage): Writing | undefined {
  if (type.kind === 'struct') return structWriting(type, message);
  const make = filled(message);
  if (TIME_MESSAGES.get(message.typeName) === type.kind) {
    return (micros: Exact) => {
      // A duration's fraction has its sign, and a timestamp's is never negative.
      const fraction = (type.kind === 'timestamp' ? floorModulo : remainder)(micros, 1_000_000);
      return make(BigInt(quotient(subtract(micros, fraction), 1_000_000)), Number(fraction) * 1000);
    };
  }
  const inner = isWrapper(message) ? scalarWriting(type, message.fields[0].scalar ?? 0) : undefined;
  return inner && ((value) => make(inner(value)));
}

function fieldWriting(type: DataType, declared: DescField): (value: Value, target: ReflectMessage) => void {
  if (type.kind === 'void') return () => undefined;
  const required = (writing: Writing | undefined): ((value: Value) => unknown) => {
    if (!writing) throw protobufTypeMismatch(declared.name, type);
    return (value) => {
      if (value === null) throw unfitForMessage(`${declared.name} holds a NULL`);
      return writing(value as never);
    };
  };
  const item = (own: DataType): ((value: Value) => unknown) =>
    required(
      declared.message
        ? messageWriting(own, declared.message)
        : declared.enum
          ? enumWriting(own, declared.enum)
          : scalarWriting(own, declared.scalar),
    );
  if (declared.fieldKind === 'list') {
    const write = type.kind === 'array' ? item(type.elementType) : required(undefined);
    return (items, target) =>
      (items as readonly Value[]).forEach((value) => (target.get(declared) as ReflectList).add(write(value)));
  }
  if (declared.fieldKind === 'map') {
    if (type.kind !== 'map') throw protobufTypeMismatch(declared.name, type);
    const [writeKey, write] = [required(scalarWriting(type.keyType, declared.mapKey)), item(type.valueType)];
    return (map, target) => {
      const { keys, values } = map as MapValue;
      keys.forEach((key, index) => (target.get(declared) as ReflectMap).set(writeKey(key), write(values[index])));
    };
  }
  const write = item(type);
  return (value, target) => target.set(declared, write(value));
}

function structWriting({ fields }: StructType, message: DescMessage): (values: readonly Value[]) => ReflectMessage {
  const { reflect } = reflection();
  const writers = fields.map(({ name, dataType }) => {
    const declared = message.fields.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
    if (declared) return fieldWriting(dataType, declared);
    if (message.fields.length > 0 || fields.length > 1) throw messageFieldsDiffer(message.typeName, name);
    // The placeholder in the struct for an empty message.
    return () => undefined;
  });
  return (values) => {
    const result = reflect(message);
    values.forEach((value, index) => value === null || writers[index](value, result));
    return result;
  };
}
