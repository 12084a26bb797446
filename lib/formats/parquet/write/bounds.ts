// The least and the greatest of a column's values, by which readers skip row groups.
import type { MinMaxType, SchemaElement } from 'hyparquet/src/types.js';
import { integerOfBytes } from '../../binary/twos-complement.js';
import { utf8Text } from '../../../bytes.js';
import { LENGTH_BYTES, type PlainValues } from './plain.js';

/** Takes the indexes of two values. It gives NaN if either is. */
type Comparator = (left: number, right: number) => number;

function comparatorOf({ type, view, bytes, offsets }: PlainValues): Comparator {
  const compareBytes = (left: number, right: number, skipped: number): number => {
    const start = offsets[left];
    const other = offsets[right];
    const length = offsets[left + 1] - start;
    const otherLength = offsets[right + 1] - other;
    for (let at = skipped; at < length && at < otherLength; at++)
      if (bytes[start + at] !== bytes[other + at]) return bytes[start + at] - bytes[other + at];
    return length - otherLength;
  };
  const compareDoubles = (left: number, right: number): number => (left === right ? 0 : left - right);
  switch (type) {
    case 'INT32':
      return (left, right) => view.getInt32(4 * left, true) - view.getInt32(4 * right, true);
    case 'INT64':
      return (left, right) =>
        view.getInt32(8 * left + 4, true) - view.getInt32(8 * right + 4, true) ||
        view.getUint32(8 * left, true) - view.getUint32(8 * right, true);
    case 'FLOAT':
      return (left, right) => compareDoubles(view.getFloat32(4 * left, true), view.getFloat32(4 * right, true));
    case 'DOUBLE':
      return (left, right) => compareDoubles(view.getFloat64(8 * left, true), view.getFloat64(8 * right, true));
    case 'BYTE_ARRAY':
      return (left, right) => compareBytes(left, right, LENGTH_BYTES);
    default:
      return (left, right) =>
        view.getInt8(offsets[left]) - view.getInt8(offsets[right]) || compareBytes(left, right, 1);
  }
}

/** As hyparquet-writer takes it. A zero is given the sign that lets in both zeros. */
function boundAt(values: PlainValues, index: number, element: SchemaElement, zero: number): MinMaxType | undefined {
  const { view } = values;
  const [at, bytes] = [values.offsets[index], values.slice(index, index + 1)];
  switch (values.type) {
    case 'BOOLEAN':
      return bytes[0] === 1;
    case 'INT32':
      return element.converted_type === 'DECIMAL' ? BigInt(view.getInt32(at, true)) : view.getInt32(at, true);
    case 'INT64':
      return view.getBigInt64(at, true);
    case 'FLOAT':
      return view.getFloat32(at, true) || zero;
    case 'DOUBLE':
      return view.getFloat64(at, true) || zero;
    case 'BYTE_ARRAY': {
      // Text that is not valid cannot be cut short to a bound that still holds.
      const content = bytes.slice(LENGTH_BYTES);
      return element.converted_type === 'UTF8' && utf8Text(content).includes('\ufffd') ? undefined : content;
    }
    default:
      return BigInt(integerOfBytes(bytes));
  }
}

/**
 * A column with a NaN gets none: Parquet would leave it out of them, and to Spark it is the greatest.
 * @param among The indexes of the distinct values, if they are known.
 */
export function boundsOf(
  values: PlainValues,
  element: SchemaElement,
  among?: readonly number[],
): { min_value?: MinMaxType; max_value?: MinMaxType } {
  if (values.count === 0) return {};
  const compare = comparatorOf(values);
  let least = 0;
  let greatest = 0;
  for (let at = 0, count = among?.length ?? values.count; at < count; at++) {
    const index = among ? among[at] : at;
    const order = compare(index, greatest);
    if (Number.isNaN(order)) return {};
    if (order > 0) greatest = index;
    else if (compare(index, least) < 0) least = index;
  }
  const [low, high] = [boundAt(values, least, element, -0), boundAt(values, greatest, element, 0)];
  return low === undefined || high === undefined ? {} : { min_value: low, max_value: high };
}
