// What a cast does to the type of its value.
import { ArrayType, type DataType, MapType, StructType } from './data-type.js';
import { decimalFor, wholeDigits } from './decimals.js';
import { innerTypes, isDatetime, isIntegral, isNumeric } from './predicates.js';

/** On a value that does not fit, `ansi` fails, `try` gives NULL, and `legacy` gives NULL or wraps around. */
export type CastMode = 'ansi' | 'legacy' | 'try';

export const isExact = (type: DataType): boolean => isIntegral(type) || type.kind === 'decimal';

/** Whether the schema says that a cast can make a NULL of a value. */
export function castMayGiveNull(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'void' || to.kind === 'string' || from === to) return from.kind === 'variant' && from !== to;
  if (mode === 'try' || from.kind === 'variant') return true;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (to.kind === 'decimal') {
    if (from.kind === 'boolean') return wholeDigits(to) < 1;
    if (!isNumeric(from) || !isExact(from)) return true;
    return wholeDigits(to) < wholeDigits(decimalFor(from)) + Number(to.scale < decimalFor(from).scale);
  }
  if (from.kind === 'date' || to.kind === 'date') return !isDatetime(from) || !isDatetime(to);
  const fractional = isNumeric(from) && !isIntegral(from);
  return isIntegral(to)
    ? fractional || (from.kind === 'timestamp' && to.kind !== 'bigint')
    : to.kind === 'timestamp' && fractional && !isExact(from);
}

/** The type of a cast's result: the one asked for, with NULLs allowed inside it wherever the source has or makes them. */
export function castResultType(from: DataType, to: DataType, mode: CastMode): DataType {
  const [inner, wanted] = [innerTypes(from), innerTypes(to)];
  if (from.kind !== to.kind || inner.length === 0) return to;
  const types = inner.map((type, index) => castResultType(type, wanted[index], mode));
  const makesNull = (index: number): boolean => castMayGiveNull(inner[index], wanted[index], mode);
  if (to.kind === 'array') return new ArrayType(types[0], to.containsNull || makesNull(0));
  if (to.kind === 'map') return new MapType(types[0], types[1], to.valueContainsNull || makesNull(1));
  const { fields } = to as StructType;
  return new StructType(
    fields.map((field, index) => ({ ...field, dataType: types[index], nullable: field.nullable || makesNull(index) })),
  );
}
