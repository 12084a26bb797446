// Constants as messages.
import { unsupported } from '../../../lib/errors/general.js';
import { type DataType, STRING } from '../../../lib/types/data-type.js';
import { UTC } from '../../../lib/values/datetime/zone.js';
import { decimalText } from '../../../lib/values/number/decimal.js';
import type { CalendarInterval, Exact, MapValue, Value } from '../../../lib/values/value.js';
import { encodeVariant } from '../../../lib/values/variant/encode.js';
import { parseVariant } from '../../../lib/values/variant/json.js';
import { variantJson } from '../../../lib/values/variant/text.js';
import type { Variant } from '../../../lib/values/variant/variant.js';
import type { Sent } from '../wire/codec.js';
import { carriedType, typeMessage } from './types.js';

const NUMBERS = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  float: 'float',
  double: 'double',
  date: 'date',
  yearMonthInterval: 'yearMonthInterval',
} as const;
const LONGS = {
  bigint: 'long',
  timestamp: 'timestamp',
  timestamp_ntz: 'timestampNtz',
  dayTimeInterval: 'dayTimeInterval',
} as const;

export function callMessage(functionName: string, args: readonly Sent<'Expression'>[]): Sent<'Expression'> {
  return { unresolvedFunction: { functionName, arguments: args } };
}

/** For the places where the protocol takes no expression. */
export function scalarMessage(type: DataType, value: Value): Sent<'Literal'> {
  if (value === null) return { null: typeMessage(type) };
  const { kind } = type;
  if (kind in NUMBERS) return { [NUMBERS[kind as keyof typeof NUMBERS]]: value };
  if (kind in LONGS) return { [LONGS[kind as keyof typeof LONGS]]: BigInt(value as Exact) };
  if (kind === 'boolean' || kind === 'string' || kind === 'binary') return { [kind]: value };
  if (kind === 'decimal')
    return {
      decimal: { value: decimalText(value as Exact, type.scale), precision: type.precision, scale: type.scale },
    };
  if (kind !== 'interval') throw unsupported(`On a Spark server, a constant of the type ${type} in this place`);
  const { months, days, micros } = value as CalendarInterval;
  return { calendarInterval: { months, days, microseconds: BigInt(micros) } };
}

function variantMessage(variant: Variant): Sent<'Expression'> {
  const text = variantJson(variant, UTC);
  if (String(encodeVariant(parseVariant(text)).value) !== String(encodeVariant(variant).value))
    throw unsupported('On a Spark server, a VARIANT constant that JSON cannot express (put it in a DataFrame)');
  return callMessage('parse_json', [{ literal: { string: text } }]);
}

/** Collections become calls, as the server's own literals for them cannot hold NULL. */
export function constantMessage(type: DataType, value: Value): Sent<'Expression'> {
  const typed = (expr: Sent<'Expression'>): Sent<'Expression'> => ({ cast: { expr, type: typeMessage(type) } });
  const collection = (name: string, args: Sent<'Expression'>[]): Sent<'Expression'> =>
    args.length > 0 ? callMessage(name, args) : typed(callMessage(name, args));
  if (value === null) return { literal: scalarMessage(type, value) };
  const items = value as readonly Value[];
  switch (type.kind) {
    case 'array':
      return collection(
        'array',
        items.map((item) => constantMessage(type.elementType, item)),
      );
    case 'map': {
      const { keys, values } = value as MapValue;
      return collection(
        'map',
        keys.flatMap((key, at) => [constantMessage(type.keyType, key), constantMessage(type.valueType, values[at])]),
      );
    }
    case 'struct':
      return collection(
        'named_struct',
        type.fields.flatMap(({ name, dataType }, at) => [
          constantMessage(STRING, name),
          constantMessage(dataType, items[at]),
        ]),
      );
    case 'variant':
      return variantMessage(value as Variant);
    default: {
      const literal = { literal: scalarMessage(type, value) };
      return `${carriedType(type)}` === `${type}` ? literal : typed(literal);
    }
  }
}
