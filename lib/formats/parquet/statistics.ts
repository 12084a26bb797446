// What a file's statistics say of a leaf's values.
import { viewOf } from '../../bytes.js';
import type { DataType } from '../../types/data-type.js';
import { add, exact, floorDivide, multiply } from '../../values/exact.js';
import { decodeUtf8, isValidText } from '../../values/text/utf8.js';
import type { Exact } from '../../values/value.js';
import { type Bounds, type Scalar, compareScalars } from '../../vector/predicates.js';
import type { ColumnStatistics } from '../../vector/statistics.js';
import { exactOfWords } from '../../vector/words.js';
import { integerOfBytes } from '../../values/number/twos-complement.js';
import { widening } from '../binary/widening.js';
import type { ColumnChunk, SchemaElement, Statistics } from './metadata.js';
import { decodedType } from './read/columns.js';
import type { Leaf } from './schema.js';

const WIDTHS: Partial<Record<string, number>> = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8 };

/** @param rounding 1 for an upper bound, and else 0. */
function inMicros(time: Exact, unit: number, rounding: number): Exact {
  return unit >= 1 ? multiply(time, unit) : add(floorDivide(time, 1000), rounding);
}

function boundOf(bytes: Uint8Array, element: SchemaElement, type: DataType, rounding: number): Scalar | undefined {
  const { physical = '', isSigned, unit = 1 } = element;
  if (type.kind === 'string') {
    // A bound that was cut short need not be valid text.
    const text = decodeUtf8(bytes);
    return isValidText(text) ? text : undefined;
  }
  if (type.kind === 'decimal' && physical.endsWith('BYTE_ARRAY'))
    return bytes.length > 0 && bytes.length >= element.length ? integerOfBytes(bytes) : undefined;
  if (bytes.length !== WIDTHS[physical]) return undefined;
  const view = viewOf(bytes);
  if (physical === 'BOOLEAN') return bytes[0] !== 0;
  if (physical === 'INT32') return isSigned ? view.getInt32(0, true) : view.getUint32(0, true);
  if (physical !== 'INT64') return physical === 'FLOAT' ? view.getFloat32(0, true) : view.getFloat64(0, true);
  if (!isSigned) return exact(view.getBigUint64(0, true));
  const long = exactOfWords(view.getInt32(0, true), view.getInt32(4, true));
  return type.kind === 'bigint' ? long : inMicros(long, unit, rounding);
}

/** The bounds of a leaf's values as the type `wanted` holds them, in a chunk or a page of `levels` levels. */
export function boundsOf(
  { min: least, max: greatest, isLegacy, nulls }: Statistics,
  levels: number,
  leaf: Leaf,
  wanted: DataType,
  isJulian: boolean,
): Bounds {
  const { element } = leaf;
  const counts = { noNulls: nulls === 0 || leaf.definition === 0, onlyNulls: nulls === levels };
  const type = decodedType(leaf, wanted);
  const isOrdered = !isLegacy || (element.isSigned && !element.physical?.endsWith('BYTE_ARRAY'));
  const isMoved = isJulian && (type.kind === 'date' || type.kind === 'timestamp');
  if (!least || !greatest || !isOrdered || isMoved || widening(type, wanted) !== 'same') return counts;
  const [min, max] = [boundOf(least, element, type, 0), boundOf(greatest, element, type, 1)];
  const isSound = min !== undefined && max !== undefined && !Number.isNaN(max) && compareScalars(min, max) <= 0;
  const mayHaveNaN = type.kind === 'float' || type.kind === 'double';
  return isSound ? { noNulls: counts.noNulls, onlyNulls: counts.onlyNulls, min, max, mayHaveNaN } : counts;
}

const [PAGE_HEADER_BYTES, LENGTH_BYTES] = [16, 4];
/** A larger dictionary of text is taken to have been compressed by half, if at all. */
const LEAST_COMPRESSED_BYTES = 256;
/** Past this, its compression is too uncertain. */
const MOST_JUDGED_BYTES = 2 ** 16;

/** Few writers count a chunk's distinct values. For text, the size of its dictionary tells them roughly. */
export function statisticsFor(
  { statistics, isAllDictionary, dictionarySize, codec }: ColumnChunk,
  leaf: Leaf,
): Statistics {
  const { min, max, distinct } = statistics;
  if (distinct || !min || !max || !isAllDictionary || leaf.element.physical !== 'BYTE_ARRAY') return statistics;
  const stored = dictionarySize - PAGE_HEADER_BYTES;
  if (stored <= 0 || stored > MOST_JUDGED_BYTES) return statistics;
  const size = codec === 'UNCOMPRESSED' ? stored : stored + Math.max(0, stored - LEAST_COMPRESSED_BYTES);
  return { ...statistics, distinct: Math.max(1, Math.round(size / (LENGTH_BYTES + (min.length + max.length) / 2))) };
}

export interface ChunkSummary {
  readonly rows: number;
  readonly statistics: Statistics;
  readonly bounds: Bounds;
}

/** Row groups tell only their own distinct values. Those that lie apart, or hardly repeat, are taken to differ. */
function distinctAmong(chunks: readonly ChunkSummary[], span: number, rows: number): number | undefined {
  let most: number | undefined;
  for (const { rows: own, statistics, bounds } of chunks) {
    const { distinct, nulls = 0 } = statistics;
    if (!distinct || own === nulls) continue;
    const byRange = span / (Number(bounds.max) - Number(bounds.min) + 1) || 1;
    const byRarity = 1 + (rows / own - 1) * Math.min(1, distinct / (own - nulls)) ** 4;
    most = Math.max(most ?? 0, distinct * Math.min(rows / own, Math.max(byRange, byRarity)));
  }
  return most;
}

/** The optimiser's estimates for a column of `rows` rows, from some of its chunks. */
export function estimatesOf(chunks: readonly ChunkSummary[], rows: number): ColumnStatistics {
  let [min, max, counted, nulls] = [Infinity, -Infinity, 0, 0];
  for (const { rows: own, statistics, bounds } of chunks) {
    if (typeof bounds.min === 'number' || typeof bounds.min === 'bigint') {
      min = Math.min(min, Number(bounds.min));
      max = Math.max(max, Number(bounds.max));
    }
    if (statistics.nulls === undefined && !bounds.noNulls) continue;
    counted += own;
    nulls += statistics.nulls ?? 0;
  }
  const isBounded = Number.isFinite(max - min);
  return {
    ...(isBounded && { min, max }),
    nullFraction: counted > 0 ? nulls / counted : undefined,
    distinct: distinctAmong(chunks, isBounded ? max - min + 1 : NaN, rows),
  };
}
