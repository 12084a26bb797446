// Puts a VARIANT together again. A writer may shred it: the parts that have some expected type go into columns of that
// type, `typed_value`, and what is left stays encoded in `value`.
import { unsupported } from '../../../errors/general.js';
import { malformedVariant } from '../../../errors/variant.js';
import { BIGINT, type DataType, type StructType } from '../../../types/data-type.js';
import { isIntegral } from '../../../types/predicates.js';
import type { Exact, Value } from '../../../values/value.js';
import { decodeVariant } from '../../../values/variant/binary.js';
import {
  VARIANT_NULL,
  type Variant,
  arrayVariant,
  decimalVariant,
  objectVariant,
  scalarVariant,
} from '../../../values/variant/variant.js';
import { type Group, leavesOf } from '../schema.js';
import { isForeign, typeOf } from '../types.js';

type Row = readonly Value[];
/** Gives nothing for a field that its object lacks. */
type Rebuilder = (parts: Value, metadata: Uint8Array) => Variant | undefined;

const indexOf = ({ fields }: StructType, name: string): number => fields.findIndex((field) => field.name === name);

/** The shredded fields, and then the others from an object that is `rest`. */
function objectOf(names: readonly string[], fields: readonly (Variant | undefined)[], rest?: Variant): Variant {
  const members = new Map(names.map((name, index) => [name, fields[index]]));
  if (rest?.content.kind === 'object') {
    const { keys, values } = rest.content;
    keys.forEach((key, index) => members.has(key) || members.set(key, values[index]));
  } else if (rest) throw malformedVariant();
  const keys = [...members.keys()].filter((key) => members.get(key));
  return objectVariant(
    keys,
    keys.map((key) => members.get(key) as Variant),
  ) as Variant;
}

function typedRebuilder(type: DataType): (typed: NonNullable<Value>, metadata: Uint8Array, rest?: Variant) => Variant {
  if (type.kind === 'struct') {
    const names = type.fields.map(({ name }) => name);
    const fields = type.fields.map(({ dataType }) => rebuilder(dataType));
    return (typed, metadata, rest) =>
      objectOf(
        names,
        fields.map((field, index) => field((typed as Row)[index], metadata)),
        rest,
      );
  }
  if (type.kind === 'array') {
    const element = rebuilder(type.elementType);
    return (typed, metadata) => arrayVariant((typed as Row).map((item) => element(item, metadata) ?? VARIANT_NULL));
  }
  if (type.kind === 'map' || type.kind === 'variant') throw malformedVariant();
  if (type.kind === 'decimal') return (typed) => decimalVariant(typed as Exact, type.scale);
  return (typed) => scalarVariant(isIntegral(type) ? BIGINT : type, typed);
}

function rebuilder(type: DataType): Rebuilder {
  if (type.kind !== 'struct') throw malformedVariant();
  const [valueAt, typedAt] = [indexOf(type, 'value'), indexOf(type, 'typed_value')];
  const fromTyped = typedAt < 0 ? undefined : typedRebuilder(type.fields[typedAt].dataType);
  return (parts, metadata) => {
    const [value = null, typed = null] = [(parts as Row | null)?.[valueAt], (parts as Row | null)?.[typedAt]];
    if (value !== null && !(value instanceof Uint8Array)) throw malformedVariant();
    const rest = value ? decodeVariant({ metadata, value }) : undefined;
    return fromTyped && typed !== null ? fromTyped(typed, metadata, rest) : rest;
  };
}

/** The struct that a VARIANT's group is read as, and how one of its values becomes the VARIANT. */
export function variantReader(group: Group): { stored: DataType; convert: (parts: Row) => Variant } {
  const foreign = leavesOf(group).find(({ element }) => isForeign(element));
  if (foreign) throw unsupported(`A VARIANT with a part that is stored as ${foreign.element.annotation}`);
  const stored = typeOf({ ...group, element: { ...group.element, annotation: undefined } }) as StructType;
  const [rebuild, metadataAt] = [rebuilder(stored), indexOf(stored, 'metadata')];
  return {
    stored,
    convert(parts) {
      const metadata = parts[metadataAt];
      if (!(metadata instanceof Uint8Array)) throw malformedVariant();
      return rebuild(parts, metadata) ?? VARIANT_NULL;
    },
  };
}
