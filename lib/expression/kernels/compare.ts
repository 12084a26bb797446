// Comparisons and IN, of text and of 64-bit integers.
import { compareBytes, sameBytes, viewOf } from '../../bytes.js';
import type { DataType } from '../../types/data-type.js';
import { isPlainText } from '../../types/predicates.js';
import { Needle } from '../../values/text/byte-search.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { asInt64 } from '../../vector/int64.js';
import { batchBytes } from '../../vector/region.js';
import { nullsOf } from '../../vector/take.js';
import { asUtf8 } from '../../vector/text.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import { type Int64Vector, type Utf8Vector, type Vector, boxed } from '../../vector/vector.js';
import { booleans } from './nulls.js';
import { testSpans } from './spans.js';

/** For each operator, bit 0 is its result for a lesser left side, bit 1 for an equal one and bit 2 for a greater. */
const OUTCOMES = { '<': 1, '=': 2, '<=>': 2, '<=': 3, '>': 4, '>=': 6 };

const mayBeInt64 = ({ kind }: DataType): boolean => /^(bigint|decimal|timestamp|dayTime)/.test(kind);

function equalTexts(left: Utf8Vector, right: Utf8Vector, flags: Uint8Array): void {
  const [leftView, rightView] = [viewOf(left.bytes), viewOf(right.bytes)];
  const [{ values: starts, ends }, { values: rightStarts, ends: rightEnds }] = [left, right];
  for (let row = 0; row < flags.length; row++) {
    const length = ends[row] - starts[row];
    if (length !== rightEnds[row] - rightStarts[row]) continue;
    if (sameBytes(leftView, starts[row], rightView, rightStarts[row], length)) flags[row] = 1;
  }
}

function orderTexts(left: Utf8Vector, right: Utf8Vector, outcomes: number, flags: Uint8Array): void {
  const [leftView, rightView] = [viewOf(left.bytes), viewOf(right.bytes)];
  for (let row = 0; row < flags.length; row++) {
    const order = compareBytes(
      leftView,
      left.values[row],
      left.ends[row],
      rightView,
      right.values[row],
      right.ends[row],
    );
    flags[row] = (outcomes >> (1 + Number(order > 0) - Number(order < 0))) & 1;
  }
}

function orderIntegers(left: Int64Vector, right: Int64Vector, outcomes: number, flags: Uint8Array): void {
  const [{ values: lows, highs }, { values: rightLows, highs: rightHighs }] = [left, right];
  for (let row = 0; row < flags.length; row++) {
    const byHighs = highs[row] !== rightHighs[row];
    // Flipping the top bit makes unsigned words compare as signed ones.
    const own = byHighs ? highs[row] : lows[row] ^ 0x80000000;
    const other = byHighs ? rightHighs[row] : rightLows[row] ^ 0x80000000;
    flags[row] = (outcomes >> (1 + Number(own > other) - Number(own < other))) & 1;
  }
}

/** A constant comes as the same vector each time, and is converted once. */
const converted = new WeakMap<Vector, Int64Vector | undefined>();

function wordsOf(vector: Vector): Int64Vector | undefined {
  if (vector.layout === 'int64') return vector;
  if (!converted.has(vector)) converted.set(vector, asInt64(vector));
  return converted.get(vector);
}

export function vectorComparison(operator: keyof typeof OUTCOMES, type: DataType): VectorKernel | undefined {
  if (!isPlainText(type) && !mayBeInt64(type)) return undefined;
  const outcomes = OUTCOMES[operator];
  return ([left, right]) => {
    const flags = batchBytes(left.values.length).fill(0);
    if (type.kind !== 'string') {
      const [leftWords, rightWords] = [wordsOf(left), wordsOf(right)];
      if (!leftWords || !rightWords) return undefined;
      orderIntegers(leftWords, rightWords, outcomes, flags);
    } else if (outcomes === OUTCOMES['=']) equalTexts(asUtf8(left), asUtf8(right), flags);
    else orderTexts(asUtf8(left), asUtf8(right), outcomes, flags);
    if (operator === '<=>') {
      const [leftNulls, rightNulls] = [nullsOf([left]), nullsOf([right])];
      for (let row = 0; row < flags.length; row++)
        if ((leftNulls?.[row] ?? 0) !== (rightNulls?.[row] ?? 0)) flags[row] = 0;
    }
    return booleans(flags);
  };
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x2c1b3c6d);
  for (; at < end; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x2c1b3c6d);
  return hash >> 2;
}

/** Lists of items by hash, behind a filter that turns away most of what is not there. */
class Buckets<Item> {
  private readonly filter = new Uint8Array(2 ** 12);
  private readonly lists = new Map<number, Item[]>();

  add(hash: number, item: Item): void {
    this.filter[hash >>> 20] = 1;
    if (!this.lists.get(hash)?.push(item)) this.lists.set(hash, [item]);
  }

  get(hash: number): Item[] | undefined {
    return this.filter[hash >>> 20] === 0 ? undefined : this.lists.get(hash);
  }
}

function textFinder(wanted: readonly Value[]): (vector: Vector) => Vector {
  const buckets = new Buckets<Needle>();
  const lengths = new Uint8Array(256);
  for (const bytes of (wanted as string[]).map(encodeUtf8)) {
    buckets.add(Math.imul(hashOf(viewOf(bytes), 0, bytes.length), 0x9e3779b1), new Needle(bytes));
    lengths[bytes.length & 255] = 1;
  }
  return (vector) =>
    testSpans(vector, ({ view, start, end }) => {
      if (lengths[(end - start) & 255] === 0) return false;
      const needles = buckets.get(Math.imul(hashOf(view, start, end), 0x9e3779b1));
      return (
        needles !== undefined && needles.some((needle) => needle.length === end - start && needle.isAt(view, start))
      );
    });
}

function integerFinder(wanted: readonly Value[]): ((vector: Vector) => Vector) | undefined {
  const words = asInt64(boxed(wanted));
  if (!words) return undefined;
  // The hash and the high word tell the low one.
  const hashOfWords = (low: number, high: number): number => Math.imul(low ^ high, 0x9e3779b1);
  const buckets = new Buckets<number>();
  words.highs.forEach((high, index) => buckets.add(hashOfWords(words.values[index], high), high));
  return (vector) => {
    const { values, highs } = vector as Int64Vector;
    const flags = new Uint8Array(values.length);
    for (let row = 0; row < flags.length; row++)
      if (buckets.get(hashOfWords(values[row], highs[row]))?.includes(highs[row])) flags[row] = 1;
    return booleans(flags);
  };
}

export function vectorMembership(type: DataType, values: readonly Value[]): VectorKernel | undefined {
  const wanted = values.filter((value) => value !== null);
  const find = isPlainText(type) ? textFinder(wanted) : mayBeInt64(type) ? integerFinder(wanted) : undefined;
  if (!find) return undefined;
  return ([vector]) => {
    const flags = find(vector).values as Uint8Array;
    return booleans(flags, wanted.length < values.length ? flags.map((flag) => flag ^ 1) : null);
  };
}
