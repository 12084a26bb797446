import { unfitValue, wrongArgument } from '../errors/api.js';
import { invalidArgument } from '../errors/general.js';
import { Settings } from '../settings.js';
import { type DataType, VARIANT } from '../types/data-type.js';
import type { Exact, Value } from '../values/value.js';
import {
  VARIANT_NULL,
  type Variant,
  arrayVariant,
  decimalVariant,
  objectVariant,
  scalarVariant,
} from '../values/variant/variant.js';
import { Descent, entriesOf, fieldsOf, itemsOf, kindOf } from './classify.js';
import { TypeInference } from './infer-type.js';
import { VariantValue } from './variant-value.js';

/**
 * JS data as a variant. A string is a string, not JSON text, and a property that is `undefined` is left out.
 * @param held Gives a single value as the engine holds it.
 */
export function variantFromJs(data: unknown, held: (type: DataType, value: unknown) => Value): Variant {
  const descent = new Descent(Settings.initial);

  function objectOf(entries: readonly (readonly [unknown, unknown])[]): Variant {
    const present = entries.filter(([, item]) => item !== undefined);
    const keys = present.map(([key]) => {
      if (typeof key !== 'string') throw wrongArgument("A variant's key", 'a string', key);
      return key;
    });
    const values = present.map(([, item]) => convert(item));
    const object = objectVariant(keys, values);
    if (typeof object === 'string') throw invalidArgument('Two keys of a variant are the same.');
    return object;
  }

  function convert(value: unknown): Variant {
    switch (kindOf(value)) {
      case 'null':
        return VARIANT_NULL;
      case 'variant':
        return VariantValue.heldBy(value as VariantValue);
      case 'array':
        return descent.into(value, () => arrayVariant(Array.from(itemsOf(value), convert)));
      case 'map':
        return descent.into(value, () => objectOf(entriesOf(value)));
      case 'struct':
        return descent.into(value, () => objectOf(Object.entries(fieldsOf(value))));
      case 'yearMonthInterval':
      case 'dayTimeInterval':
      case 'interval':
        throw unfitValue(value, VARIANT);
      default: {
        const { type } = TypeInference.start(Settings.initial).add(value);
        const scalar = held(type, value);
        return type.kind === 'decimal' ? decimalVariant(scalar as Exact, type.scale) : scalarVariant(type, scalar);
      }
    }
  }

  return convert(data);
}
