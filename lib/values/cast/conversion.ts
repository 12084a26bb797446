import type { CastMode } from '../../types/casts.js';
import type { SparkError } from '../../errors/spark-error.js';
import type { DataType } from '../../types/data-type.js';
import type { Zone } from '../datetime/zone.js';
import type { Value } from '../value.js';

/** Converts a value that is not NULL. */
export type Converter = (value: never) => Value;

export interface Conversion<To extends DataType = DataType> {
  readonly from: DataType;
  readonly to: To;
  readonly mode: CastMode;
  readonly zone: Zone;
}

/** What a converter does with a value that does not fit. The error is made only if it is thrown. */
export function refusal<Given>({ mode }: Conversion, error: (value: Given) => SparkError): (value: Given) => null {
  if (mode !== 'ansi') return () => null;
  return (value) => {
    throw error(value);
  };
}
