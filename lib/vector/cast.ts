import type { DataType } from '../types/data-type.js';
import { quickReader } from '../values/cast/from-bytes.js';
import type { Zone } from '../values/datetime/zone.js';
import { asUtf8 } from './text.js';
import { type VectorKernel, lazy } from './vector-kernel.js';
import { VectorWriter } from './writer.js';

/** From text, to a number, a date or a time. */
export function vectorCast(from: DataType, to: DataType, zone: Zone): VectorKernel | undefined {
  const read = from.kind === 'string' ? quickReader(to, zone) : undefined;
  if (!read) return undefined;
  return lazy(([texts], plain) => {
    const { bytes, values: starts, ends, nulls } = asUtf8(texts);
    const writer = new VectorWriter(to, starts.length);
    for (let row = 0; row < starts.length; row++) {
      const value = ends[row] > starts[row] ? read(bytes, starts[row], ends[row]) : NaN;
      if (!Number.isNaN(value)) writer.values[row] = value;
      else writer.set(row, nulls?.[row] ? null : plain(row));
    }
    return writer.finish(starts.length);
  });
}
