// Data skipping: the log's least and greatest values of a file may show that it holds no wanted row. Writers cut and
// round them, so each is moved outwards by as much as it may be off.
import type { DataType, StructType } from '../../types/data-type.js';
import { innerTypes, isFloating } from '../../types/predicates.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../values/datetime/iso-text.js';
import { UTC } from '../../values/datetime/zone.js';
import { exact } from '../../values/exact.js';
import {
  type Bounds,
  type ColumnPath,
  type Predicate,
  type Scalar,
  mayHold,
  mayHoldWithin,
} from '../../vector/predicates.js';
import { type DataFile, parsedOrNull } from './actions.js';

type Statistics = Partial<Record<'numRecords' | 'minValues' | 'maxValues' | 'nullCount', unknown>>;

/** -1 for the least value, and 1 for the greatest. */
type Side = -1 | 1;

/** The relative error of a number that has been a double, and of one that may have been a float before it was widened. */
const [DOUBLE_ERROR, FLOAT_ERROR] = [2 ** -48, 2 ** -22];
const LEAST_NORMAL_FLOAT = 2 ** -126;
/** Times are cut to milliseconds. */
const MICROS_CUT = 1000;
const AFTER_ALL_TEXT = '\u{10ffff}'.repeat(8);

function wholeBound(value: number, side: Side): Scalar | undefined {
  const moved = value + side * Math.abs(value) * DOUBLE_ERROR;
  return Number.isFinite(moved) ? exact(BigInt(side < 0 ? Math.floor(moved) : Math.ceil(moved))) : undefined;
}

function numberBound(value: number, type: DataType, side: Side): Scalar | undefined {
  switch (type.kind) {
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return Number.isSafeInteger(value) ? value + 0 : wholeBound(value, side);
    case 'decimal':
      return wholeBound(value * 10 ** type.scale, side);
    case 'float':
    case 'double':
      return Number.isFinite(value) ? value + side * (Math.abs(value) * FLOAT_ERROR + LEAST_NORMAL_FLOAT) : undefined;
    default:
      return undefined;
  }
}

function textBound(text: string, type: DataType, side: Side): Scalar | undefined {
  const timeBound = (micros: Scalar | null): Scalar | undefined =>
    micros === null ? undefined : wholeBound(Number(micros) + side * MICROS_CUT, side);
  switch (type.kind) {
    case 'date':
      return parseDate(text) ?? undefined;
    case 'timestamp':
      // With no offset, it is in a zone that only its writer knew.
      return /(Z|:\d\d(\.\d+)?[+-]\d\d(:?\d\d)?)$/.test(text) ? timeBound(parseTimestamp(text, UTC)) : undefined;
    case 'timestamp_ntz':
      return timeBound(parseTimestampNtz(text));
    case 'string':
      // Text is cut, perhaps with a mark at its end, and writers differ in how they order what is not ASCII.
      return text.replace(/[^ -~].*/s, '') + (side > 0 ? AFTER_ALL_TEXT : '');
    default:
      return undefined;
  }
}

function boundsOf(statistics: Statistics, physical: StructType, { column, path = [] }: ColumnPath): Bounds {
  let type: DataType = physical;
  let found = [statistics.minValues, statistics.maxValues, statistics.nullCount];
  for (const index of [column, ...path]) {
    if (type.kind !== 'struct' || index >= type.fields.length) return {};
    const { name, dataType }: StructType['fields'][number] = type.fields[index];
    found = found.map((values) => (values as Partial<Record<string, unknown>> | null | undefined)?.[name]);
    type = dataType;
  }
  if (innerTypes(type).length > 0 || type.kind === 'variant') return {};
  const [min, max] = ([-1, 1] as const).map((side, index) => {
    const value = found[index];
    if (typeof value === 'number') return numberBound(value, type, side);
    return typeof value === 'string' ? textBound(value, type, side) : undefined;
  });
  const nulls = typeof found[2] === 'number' ? found[2] : NaN;
  // Writers differ in whether a field of a NULL struct counts as NULL.
  const noNulls = nulls === 0 && path.length === 0;
  return { min, max, mayHaveNaN: isFloating(type), noNulls, onlyNulls: nulls === statistics.numRecords };
}

/**
 * @param physical The columns, by the names that the statistics use.
 * @param partitions The columns that are not in the file.
 */
export function mayHoldRows(
  { stats }: DataFile,
  physical: StructType,
  partitions: ReadonlyMap<number, unknown>,
  predicates: readonly Predicate[],
): boolean {
  if (typeof stats !== 'string' || predicates.length === 0) return true;
  const statistics = (parsedOrNull(stats) ?? {}) as Statistics;
  return mayHold(
    { operator: 'and', parts: predicates },
    (test) => partitions.has(test.column) || mayHoldWithin(test, boundsOf(statistics, physical, test)),
  );
}
