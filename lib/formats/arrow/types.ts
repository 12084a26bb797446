// Which of Spark's types an Arrow type is.
import * as types from '../../types/data-type.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { integerType } from '../binary/wide-numbers.js';
import { ARROW, type ArrowField, type ArrowType } from './flechette.js';

const TEXT: readonly number[] = [ARROW.utf8, ARROW.largeUtf8, ARROW.utf8View];
const BYTES: readonly number[] = [ARROW.binary, ARROW.largeBinary, ARROW.binaryView, ARROW.fixedBinary];
const LISTS: readonly number[] = [ARROW.list, ARROW.largeList, ARROW.fixedList, ARROW.listView, ARROW.largeListView];
const [YEAR_MONTH, MONTH_DAY_NANO] = [0, 2];
const HALF = 0;

export const isSigned = (type: ArrowType): boolean => (type.signed ?? type.isSigned) !== false;

export function fieldOfArrow({ name, type, nullable }: ArrowField): StructField {
  // Arrow lets a field have no name.
  return types.field(name ?? '', typeOfArrow(type), nullable);
}

/** Nothing if Spark has none for it. */
export function ownTypeOf(type: ArrowType): DataType | undefined {
  const { typeId, bitWidth = 0, precision = 0, scale = 0, unit } = type;
  if (type.dictionary) return typeOfArrow(type.dictionary);
  if (TEXT.includes(typeId) || BYTES.includes(typeId)) return TEXT.includes(typeId) ? types.STRING : types.BINARY;
  const children = type.children?.map(fieldOfArrow) ?? [];
  if (LISTS.includes(typeId)) return new types.ArrayType(children[0].dataType, children[0].nullable);
  switch (typeId) {
    case ARROW.null:
      return types.VOID;
    case ARROW.bool:
      return types.BOOLEAN;
    case ARROW.int:
      return [8, 16, 32, 64].includes(bitWidth) ? integerType(bitWidth, isSigned(type)) : undefined;
    case ARROW.float:
      return precision === HALF ? undefined : precision === 1 ? types.FLOAT : types.DOUBLE;
    case ARROW.decimal:
      return precision > 0 && precision <= 38 && scale >= 0 && scale <= precision
        ? new types.DecimalType(precision, scale)
        : undefined;
    case ARROW.date:
      return types.DATE;
    case ARROW.timestamp:
      return type.timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    case ARROW.duration:
      return types.DAY_TO_SECOND;
    case ARROW.interval:
      return unit === YEAR_MONTH ? types.YEAR_TO_MONTH : unit === MONTH_DAY_NANO ? types.CALENDAR_INTERVAL : undefined;
    case ARROW.runEnds:
      return children[1].dataType;
    case ARROW.map: {
      const [key, value] = (children[0].dataType as types.StructType).fields;
      return new types.MapType(key.dataType, value.dataType, value.nullable);
    }
    case ARROW.struct:
      return type.children?.some(({ metadata }) => metadata?.get('variant') === 'true')
        ? types.VARIANT
        : new types.StructType(children);
    default:
      return undefined;
  }
}

/** What a schema can read a foreign column as: a time of day is a count of its units. */
export function storedTypeOf({ typeId, bitWidth }: ArrowType): DataType | undefined {
  return typeId === ARROW.time ? (bitWidth === 64 ? types.BIGINT : types.INT) : undefined;
}

/** A foreign column has a type too, so that the others can be used. It fails once it is read. */
function typeOfArrow(type: ArrowType): DataType {
  return ownTypeOf(type) ?? storedTypeOf(type) ?? types.BINARY;
}
