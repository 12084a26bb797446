// Reads the common spellings of numbers, dates and times straight from UTF-8.
import { LETTER_Z, POINT, quickDate, quickDecimal, quickDouble, quickInteger, quickTime } from './quick-values.js';
import type { DataType } from '../../types/data-type.js';
import type { Zone } from '../datetime/zone.js';

/** Gives a value as vectors hold it, or NaN for any other spelling and for what does not fit. There must be a byte. */
export type QuickReader = (bytes: Uint8Array, start: number, end: number) => number;

const within = (value: number, bound: number): number => (Math.abs(value) < bound ? value : NaN);

const integersWithin =
  (bound: number): QuickReader =>
  (bytes, start, end) =>
    within(quickInteger(bytes, start, end), bound);

export function quickReader(type: DataType, zone: Zone): QuickReader | undefined {
  switch (type.kind) {
    case 'tinyint':
      return integersWithin(2 ** 7);
    case 'smallint':
      return integersWithin(2 ** 15);
    case 'int':
      return integersWithin(2 ** 31);
    case 'bigint':
      return integersWithin(2 ** 53);
    case 'double':
      return (bytes, start, end) => quickDouble(bytes, start, end, POINT);
    case 'decimal': {
      const bound = 10 ** Math.min(type.precision, 15);
      return (bytes, start, end) => within(quickDecimal(bytes, start, end, POINT, type.scale), bound);
    }
    case 'date':
      return quickDate;
    case 'timestamp_ntz':
      return quickTime;
    case 'timestamp':
      return (bytes, start, end) => {
        if (bytes[end - 1] === LETTER_Z) return quickTime(bytes, start, end - 1);
        const local = quickTime(bytes, start, end);
        return Number.isNaN(local) ? local : Number(zone.toInstant(local));
      };
    default:
      return undefined;
  }
}
