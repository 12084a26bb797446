// The casts that Spark makes without being asked. ANSI mode and the legacy mode differ mostly over text.
import { castMayGiveNull } from './casts.js';
import {
  ArrayType,
  BIGINT,
  DEFAULT_COLLATION,
  DOUBLE,
  type DataType,
  DayTimeIntervalType,
  MapType,
  StructType,
  VOID,
  YearMonthIntervalType,
  field,
} from './data-type.js';
import { decimalFor, wholeDigits, widerDecimal } from './decimals.js';
import { innerTypes, isDatetime, isIntegral, isNumeric, sameType } from './predicates.js';
import { DECIMAL, type Expectation, INTEGRAL, meets } from './type-class.js';

type Merge = (left: DataType, right: DataType) => DataType | undefined;

const NUMERIC_ORDER = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const DATETIME_ORDER = ['date', 'timestamp_ntz', 'timestamp'];
const UNIT_ORDER = ['year', 'month', 'day', 'hour', 'minute', 'second'];

const later = <Item>(order: readonly string[], key: (item: Item) => string, left: Item, right: Item): Item =>
  order.indexOf(key(left)) >= order.indexOf(key(right)) ? left : right;
const kindOf = ({ kind }: DataType): string => kind;
const isAtomic = (type: DataType): boolean => !['array', 'map', 'struct', 'interval', 'void'].includes(type.kind);

function span<Unit extends string>(left: { start: Unit; end: Unit }, right: { start: Unit; end: Unit }): [Unit, Unit] {
  const units = [left.start, left.end, right.start, right.end].sort(
    (a, b) => UNIT_ORDER.indexOf(a) - UNIT_ORDER.indexOf(b),
  );
  return [units[0], units[3]];
}

function mergeNested(left: DataType, right: DataType, merge: Merge, anyNames = false): DataType | undefined {
  const [own, others] = [innerTypes(left), innerTypes(right)];
  const inner = own.map((type, index) => others[index] && merge(type, others[index]));
  if (inner.length !== others.length || !inner.every((type) => type !== undefined)) return undefined;
  const makesNull = (index: number): boolean =>
    [left, right].some((type) => castMayGiveNull(type === left ? own[index] : others[index], inner[index], 'legacy'));
  if (left.kind === 'array' && right.kind === 'array')
    return new ArrayType(inner[0], left.containsNull || right.containsNull || makesNull(0));
  if (left.kind === 'map' && right.kind === 'map') {
    const valueContainsNull = left.valueContainsNull || right.valueContainsNull || makesNull(1);
    return makesNull(0) ? undefined : new MapType(inner[0], inner[1], valueContainsNull);
  }
  if (left.kind !== 'struct' || right.kind !== 'struct') return undefined;
  if (!anyNames && left.fields.some(({ name }, index) => name.toLowerCase() !== right.fields[index].name.toLowerCase()))
    return undefined;
  return new StructType(
    left.fields.map(({ name, nullable }, index) =>
      field(name, inner[index], nullable || right.fields[index].nullable || makesNull(index)),
    ),
  );
}

/** The type that both types' values fit with no loss and no text involved. */
export function tightestType(left: DataType, right: DataType, ansi = false): DataType | undefined {
  if (left === right || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (isNumeric(left) && isNumeric(right)) {
    if (left.kind === 'decimal' || right.kind === 'decimal') {
      const [decimal, other] = left.kind === 'decimal' ? [left, right] : [decimalFor(right), left];
      const holds = isIntegral(other)
        ? wholeDigits(decimal) >= decimalFor(other).precision
        : other.simpleString() === decimal.simpleString();
      return holds ? decimal : undefined;
    }
    const wider = later(NUMERIC_ORDER, kindOf, left, right);
    return ansi && wider.kind === 'float' && left.kind !== right.kind ? DOUBLE : wider;
  }
  if (isDatetime(left) && isDatetime(right)) return later(DATETIME_ORDER, kindOf, left, right);
  if (left.kind === 'yearMonthInterval' && right.kind === left.kind)
    return new YearMonthIntervalType(...span(left, right));
  if (left.kind === 'dayTimeInterval' && right.kind === left.kind) return new DayTimeIntervalType(...span(left, right));
  if (left.kind === 'string' && right.kind === 'string') return left.collation === DEFAULT_COLLATION ? right : left;
  if (left.kind !== right.kind) return undefined;
  return isAtomic(left) || left.kind === 'interval'
    ? left
    : mergeNested(left, right, (a, b) => tightestType(a, b, ansi));
}

function widerNumeric(left: DataType, right: DataType): DataType | undefined {
  if (!isNumeric(left) || !isNumeric(right)) return undefined;
  const floating = [left, right].some(({ kind }) => kind === 'float' || kind === 'double');
  return floating ? DOUBLE : widerDecimal(decimalFor(left), decimalFor(right));
}

/** What ANSI mode reads text as, when it meets another type. */
export function textReadAs(other: DataType): DataType | undefined {
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isAtomic(other) && !other.kind.endsWith('Interval') ? other : undefined;
}

/** The common type of two, where text meets no other type. */
export function widerWithoutText(left: DataType, right: DataType, ansi: boolean): DataType | undefined {
  return (
    tightestType(left, right, ansi) ??
    widerNumeric(left, right) ??
    mergeNested(left, right, (a, b) => widerWithoutText(a, b, ansi))
  );
}

function widerType(left: DataType, right: DataType, ansi: boolean): DataType | undefined {
  if ((left.kind === 'string') === (right.kind === 'string') || left.kind === 'void' || right.kind === 'void') {
    return (
      tightestType(left, right, ansi) ??
      widerNumeric(left, right) ??
      mergeNested(left, right, (a, b) => widerType(a, b, ansi))
    );
  }
  const [text, other] = left.kind === 'string' ? [left, right] : [right, left];
  if (ansi) return textReadAs(other);
  return isAtomic(other) && other.kind !== 'boolean' && other.kind !== 'binary' ? text : undefined;
}

export function mergeAll(types: readonly DataType[], merge: Merge): DataType | undefined {
  return types.reduce<DataType | undefined>((common, type) => common && merge(common, type), VOID);
}

/** A union also takes types that differ only in the names of their fields, since they need no cast. */
export function typeUnderLeftNames(left: DataType, right: DataType): DataType | undefined {
  if (innerTypes(left).length > 0) return mergeNested(left, right, typeUnderLeftNames, true);
  return sameType(left, right) ? left : undefined;
}

/** The common type of values, if it turns no text into another type and nothing into text. */
export function typeWithoutText(types: readonly DataType[]): DataType | undefined {
  return mergeAll(types, (left, right) => widerWithoutText(left, right, false));
}

/** The type that CASE, coalesce, a union and an array give to values of several types. */
export function widestType(types: readonly DataType[], ansi: boolean): DataType | undefined {
  const hasText = (type: DataType): boolean =>
    type.kind === 'string' || (type.kind === 'array' && hasText(type.elementType));
  // In the legacy mode text absorbs types that have nothing in common with each other, so it goes first.
  const ordered = ansi ? types : [...types.filter(hasText), ...types.filter((type) => !hasText(type))];
  return mergeAll(ordered, (left, right) => widerType(left, right, ansi));
}

/** The casts that storing a value allows: among numbers, among dates and timestamps, and to text. */
export function canStore(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to))) return true;
  const [inner, wanted] = [innerTypes(from), innerTypes(to)];
  if (to.kind === 'string') return isAtomic(from) || from.kind === 'interval';
  return (
    from.kind === to.kind &&
    inner.length === wanted.length &&
    inner.every((type, index) => canStore(type, wanted[index]))
  );
}

/** The type that an argument is cast to so that it meets its parameter, if there is one. */
export function implicitCastTarget(from: DataType, expected: Expectation, ansi: boolean): DataType | undefined {
  if (meets(from, expected)) return from;
  if (expected.kind === 'class') {
    if (expected.choices) return expected.choices.map((choice) => implicitCastTarget(from, choice, ansi)).find(Boolean);
    if (expected === DECIMAL && isNumeric(from)) return decimalFor(from);
    return from.kind === 'void' || (from.kind === 'string' && expected !== INTEGRAL) ? expected.preferred : undefined;
  }
  if (from.kind === 'array' && expected.kind === 'array') {
    if (ansi && !canStore(from, expected)) return undefined;
    const element = implicitCastTarget(from.elementType, expected.elementType, ansi);
    return element && new ArrayType(element, from.containsNull || !ansi);
  }
  if (from.kind !== 'string')
    return canStore(from, expected) && (ansi || from.kind !== 'interval') ? expected : undefined;
  const readable = ansi
    ? isAtomic(expected)
    : isNumeric(expected) || isDatetime(expected) || expected.kind === 'binary';
  return readable ? expected : undefined;
}

/** The casts that lose no value, which a view makes when the type of its query's column changes. */
export function canUpCast(from: DataType, to: DataType): boolean {
  if (from.kind === 'void' || (to.kind === 'string' && canStore(from, to))) return true;
  const [inner, wanted] = [innerTypes(from), innerTypes(to)];
  if (inner.length > 0 || wanted.length > 0) {
    return (
      from.kind === to.kind && inner.length === wanted.length && inner.every((type, at) => canUpCast(type, wanted[at]))
    );
  }
  if (from.kind === 'decimal' && to.kind === 'decimal') return sameType(widerDecimal(from, to), to);
  if (isDatetime(from) && isDatetime(to)) return to.kind !== 'date' || from.kind === 'date';
  return from.kind === to.kind || tightestType(from, to) === to;
}
