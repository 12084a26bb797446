// A top-k sketch as bytes: DataSketches' form, and after it Spark's count of NULLs.
import { hasBytesAt, joinBytes } from '../../bytes.js';
import { damagedTopK } from '../../errors/aggregates.js';
import { bytesOfInteger, integerOfBytes } from '../number/twos-complement.js';
import type { Exact } from '../value.js';
import { type ItemCodec, type Take, littleEndian, readLittleEndian } from './top-k-items.js';
import { LEAST_TABLE_BITS, TopKSketch } from './top-k.js';

const VERSION_AND_FAMILY = [1, 10];
const EMPTY_FLAGS = 5;
const MOST_TABLE_BITS = 21;

export function sketchBytes(sketch: TopKSketch, codec: ItemCodec): Uint8Array {
  const counters = sketch.inTableOrder();
  const isEmpty = counters.length === 0;
  const words = [counters.length, sketch.total, sketch.error, ...counters.map(({ count }) => count)];
  const body = isEmpty
    ? []
    : [...words.map((word) => littleEndian(word, 8)), ...codec.write(counters.map(({ item }) => item as never))];
  const header = [
    isEmpty ? 1 : 4,
    ...VERSION_AND_FAMILY,
    sketch.mostBits,
    sketch.bits,
    isEmpty ? EMPTY_FLAGS : 0,
    0,
    0,
  ];
  return joinBytes([Uint8Array.from(header), ...body, bytesOfInteger(sketch.nulls, 8)]);
}

export function sketchOfBytes(bytes: Uint8Array, codec: ItemCodec): TopKSketch {
  let at = 0;
  const take: Take = (count) => {
    if (count < 0 || at + count > bytes.length) throw damagedTopK();
    return bytes.subarray(at, (at += count));
  };
  const count = (value: Exact): number => {
    if (typeof value !== 'number' || value < 0) throw damagedTopK();
    return value;
  };
  const word = (): number => count(readLittleEndian(take(8)));
  const [, , , mostBits, bits, flags] = take(8);
  if (
    !hasBytesAt(bytes, 1, VERSION_AND_FAMILY) ||
    bits < LEAST_TABLE_BITS ||
    bits > mostBits ||
    mostBits > MOST_TABLE_BITS
  ) {
    throw damagedTopK();
  }
  const sketch = new TopKSketch(codec, mostBits, bits);
  if ((flags & EMPTY_FLAGS) === 0) {
    const [size, total, error] = [word(), word(), word()];
    if (size * 8 > bytes.length) throw damagedTopK();
    const counts = Array.from({ length: size }, word);
    for (const [index, item] of codec.read(take, size).entries()) sketch.add(item, counts[index]);
    Object.assign(sketch, { total, error });
  }
  sketch.nulls = count(integerOfBytes(take(8)));
  if (at < bytes.length) throw damagedTopK();
  return sketch;
}
