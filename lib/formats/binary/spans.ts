// Byte arrays are decoded and encoded as text is: as spans of shared bytes.
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { nullsOf } from '../../vector/take.js';
import { TextBuilder } from '../../vector/text.js';
import { type Utf8Vector, type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';
import { integerOfBytes } from '../../values/number/twos-complement.js';

/** The BINARY values, or the big-endian decimals, that spans hold. */
export function valuesOfSpans({ bytes, values: starts, ends, nulls }: Utf8Vector, type: DataType): Vector {
  const values = new Array<Value>(starts.length);
  for (let row = 0; row < starts.length; row++) {
    if (nulls?.[row]) values[row] = null;
    else if (type.kind === 'decimal') values[row] = integerOfBytes(bytes, starts[row], ends[row]);
    else values[row] = bytes.slice(starts[row], ends[row]);
  }
  return type.kind === 'decimal' ? vectorOf(type, values) : boxed(values);
}

/** For BINARY values. */
export function spansOfValues(vector: Vector): Utf8Vector {
  const values = valuesOf(vector) as readonly (Uint8Array | null)[];
  const builder = new TextBuilder(
    values.length,
    values.reduce((size, bytes) => size + (bytes?.length ?? 0), 0),
  );
  for (const bytes of values) {
    const start = builder.reserve(bytes?.length ?? 0);
    if (bytes) builder.bytes.set(bytes, start);
    builder.commit(start + (bytes?.length ?? 0));
  }
  return builder.finish(nullsOf([vector]));
}
