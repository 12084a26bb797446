import { duplicateVariantKey, invalidVariantCast } from '../../errors/variant.js';
import { BIGINT, type DataType, STRING } from '../../types/data-type.js';
import { containsType, isIntegral } from '../../types/predicates.js';
import type { Zone } from '../datetime/zone.js';
import { fitsLong, multiply, quotient } from '../exact.js';
import { powerOfTen } from '../number/decimal.js';
import type { Exact, MapValue, Value } from '../value.js';
import { variantJson } from './text.js';
import {
  VARIANT_NULL,
  type Variant,
  arrayVariant,
  decimalVariant,
  isVariantNull,
  memberOf,
  objectVariant,
  scalarVariant,
} from './variant.js';

/** Whether a variant can hold values of the type, with structs and maps as objects. */
export function fitsVariant(type: DataType): boolean {
  return !containsType(type, (inner) =>
    inner.kind === 'map' ? inner.keyType.kind !== 'string' : inner.kind === 'void' || /interval$/i.test(inner.kind),
  );
}

/** CAST refuses structs and maps, whose order it would lose. `to_variant_object` takes them. */
export function canCastToVariant(from: DataType): boolean {
  return fitsVariant(from) && !containsType(from, ({ kind }) => kind === 'struct' || kind === 'map');
}

function distinctObject(keys: readonly string[], values: readonly Variant[]): Variant {
  const variant = objectVariant(keys, values);
  if (typeof variant === 'string') throw duplicateVariantKey(variant);
  return variant;
}

function wrapper(from: DataType): (value: NonNullable<Value>) => Variant {
  switch (from.kind) {
    case 'variant':
      return (value) => value as Variant;
    case 'decimal':
      return (value) => decimalVariant(value as Exact, from.scale);
    case 'array': {
      const element = toVariantKernel(from.elementType);
      return (value) => arrayVariant((value as readonly Value[]).map(element));
    }
    case 'map': {
      const item = toVariantKernel(from.valueType);
      return (value) => distinctObject((value as MapValue).keys as string[], (value as MapValue).values.map(item));
    }
    case 'struct': {
      const names = from.fields.map(({ name }) => name);
      const fields = from.fields.map(({ dataType }) => toVariantKernel(dataType));
      return (value) =>
        distinctObject(
          names,
          fields.map((field, index) => field((value as readonly Value[])[index])),
        );
    }
    default: {
      const type = isIntegral(from) ? BIGINT : from.kind === 'string' ? STRING : from;
      return (value) => scalarVariant(type, value);
    }
  }
}

export function toVariantKernel(from: DataType): (value: Value) => Variant {
  const wrap = wrapper(from);
  return (value) => (value === null ? VARIANT_NULL : wrap(value));
}

type ScalarCast = (value: NonNullable<Value>) => Value;

interface VariantCasting {
  /** Whether a value that does not fit is an error. If not, it is NULL. */
  readonly strict: boolean;
  readonly zone: Zone;
  /** TRY_CAST between two scalar types, if there is such a cast. */
  readonly tryCast: (from: DataType, to: DataType) => ScalarCast | undefined;
}

function scalarCast(from: DataType, to: DataType, casting: VariantCasting): ScalarCast {
  if (to.kind === 'timestamp' && (from.kind === 'bigint' || from.kind === 'decimal')) {
    const unit = powerOfTen(from.kind === 'decimal' ? from.scale : 0);
    return (seconds) => {
      const micros = quotient(multiply(seconds as Exact, 1e6), unit);
      return fitsLong(micros) ? micros : null;
    };
  }
  return casting.tryCast(from, to) ?? (() => null);
}

/** Gives NULL for a variant that is not of the type. */
function unwrapper(to: DataType, casting: VariantCasting): (variant: Variant) => Value {
  if (to.kind === 'array') {
    const element = fromVariantKernel(to.elementType, casting);
    return ({ content }) => (content.kind === 'array' ? content.values.map(element) : null);
  }
  if (to.kind === 'map') {
    const item = fromVariantKernel(to.valueType, casting);
    return ({ content }) =>
      content.kind === 'object' ? { keys: content.keys, values: content.values.map(item) } : null;
  }
  if (to.kind === 'struct') {
    const fields = to.fields.map(({ name, dataType }) => ({ name, cast: fromVariantKernel(dataType, casting) }));
    return (variant) =>
      variant.content.kind === 'object' ? fields.map(({ name, cast }) => cast(memberOf(variant, name) ?? null)) : null;
  }
  const casts = new Map<string | number, ScalarCast>();
  return (variant) => {
    const { content } = variant;
    if (content.kind !== 'scalar') return to.kind === 'string' ? variantJson(variant, casting.zone) : null;
    const { type, value } = content;
    const key = type.kind === 'decimal' ? type.precision * 100 + type.scale : type.kind;
    let cast = casts.get(key);
    if (cast === undefined) casts.set(key, (cast = scalarCast(type, to, casting)));
    return value === null ? null : cast(value);
  };
}

export function fromVariantKernel(to: DataType, casting: VariantCasting): (value: Value) => Value {
  if (to.kind === 'variant') return (value) => value;
  const unwrap = unwrapper(to, casting);
  return (value) => {
    const variant = value as Variant | null;
    if (variant === null || isVariantNull(variant)) return null;
    const result = unwrap(variant);
    if (result === null && casting.strict) throw invalidVariantCast(variantJson(variant, casting.zone), to);
    return result;
  };
}
