// Which casts there are, and the kernel of each.
import { noSuchCast } from '../../errors/numeric.js';
import { nullOnError } from '../../errors/spark-error.js';
import { type CastMode, castMayGiveNull, isExact } from '../../types/casts.js';
import type { DataType } from '../../types/data-type.js';
import { innerTypes, isDatetime, isIntegral, isNumeric } from '../../types/predicates.js';
import type { Zone } from '../datetime/zone.js';
import { BITS } from '../number/integers.js';
import type { Exact, MapValue, Value } from '../value.js';
import { canCastToVariant, fitsVariant, fromVariantKernel, toVariantKernel } from '../variant/cast.js';
import type { Conversion, Converter } from './conversion.js';
import { fromText } from './from-text.js';
import { toNumber } from './to-number.js';
import { textOf } from './to-text.js';
import { toDatetime, toInterval } from './to-time.js';

const isNested = ({ kind }: DataType): boolean => kind === 'array' || kind === 'map' || kind === 'struct';
const isInterval = ({ kind }: DataType): boolean => kind === 'yearMonthInterval' || kind === 'dayTimeInterval';

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (from.kind === 'variant') return fitsVariant(to);
  if (to.kind === 'variant') return canCastToVariant(from);
  if (from.kind === to.kind) {
    const [inner, wanted] = [innerTypes(from), innerTypes(to)];
    if (from.kind === 'map' && mode !== 'ansi' && castMayGiveNull(inner[0], wanted[0], 'legacy')) return false;
    return inner.length === wanted.length && inner.every((type, index) => canCast(type, wanted[index], mode));
  }
  if (from.kind === 'string') return !isNested(to) && to.kind !== 'void';
  if ((isDatetime(from) && isDatetime(to)) || (isInterval(from) && isExact(to)) || (isExact(from) && isInterval(to)))
    return true;
  const counts = (type: DataType): boolean => isNumeric(type) || type.kind === 'boolean' || type.kind === 'timestamp';
  if (mode !== 'legacy') return counts(from) && counts(to) && (isNumeric(from) || isNumeric(to));
  return (counts(to) && (counts(from) || from.kind === 'date')) || (isIntegral(from) && to.kind === 'binary');
}

/** Converts values that are not NULL. It fails if there is no such cast. */
export function castKernel(
  from: DataType,
  to: DataType,
  mode: CastMode,
  zone: Zone,
): (value: NonNullable<Value>) => Value {
  if (!canCast(from, to, mode)) throw noSuchCast(from, to, canCast(from, to, 'legacy'));
  return converterOf({ from, to, mode, zone }) as (value: Value) => Value;
}

function converterOf(conversion: Conversion): Converter {
  const { from, to, mode, zone } = conversion;
  if (from.kind === 'void' || (from.kind === to.kind && !isNested(to) && !isInterval(to) && to.kind !== 'decimal'))
    return (value) => value;
  if (from.kind === 'variant') {
    return fromVariantKernel(to, {
      strict: mode !== 'try',
      zone,
      tryCast: (source, target) =>
        canCast(source, target, 'ansi') ? castKernel(source, target, 'try', zone) : undefined,
    });
  }
  if (to.kind === 'variant') return toVariantKernel(from);
  if (to.kind === 'string') return textOf(from, zone, mode === 'legacy' ? 'legacy' : 'cast');
  if (from.kind === 'string') return fromText(conversion);
  if (isNumeric(to)) return toNumber(conversion, to);
  if (isDatetime(to)) return toDatetime(conversion);
  if (isInterval(to)) return toInterval(conversion);
  if (to.kind === 'boolean') return from.kind === 'date' ? () => null : (value: Exact) => value !== 0;
  if (!isIntegral(from)) return nestedConverter(conversion);
  const size = BITS[from.kind] / 8;
  return (value: Exact) =>
    Uint8Array.from({ length: size }, (_, index) =>
      Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * (size - 1 - index)))),
    );
}

function nestedConverter(conversion: Conversion): Converter {
  const { from, to, mode } = conversion;
  const wanted = innerTypes(to);
  const parts = innerTypes(from).map((type, index) => {
    // A key cannot be NULL, so one that does not fit spoils its whole map.
    const own = mode === 'try' && from.kind === 'map' && index === 0 ? 'ansi' : mode;
    const convert = converterOf({ ...conversion, from: type, to: wanted[index], mode: own });
    return (value: Value): Value => (value === null ? null : convert(value as never));
  });
  if (from.kind === 'array') return (items: readonly Value[]) => items.map((item) => parts[0](item));
  if (from.kind === 'struct') return (values: readonly Value[]) => values.map((value, index) => parts[index](value));
  const convert = ({ keys, values }: MapValue): Value => ({
    keys: keys.map((key) => parts[0](key)),
    values: values.map((value) => parts[1](value)),
  });
  return mode === 'try' ? nullOnError(convert) : convert;
}
