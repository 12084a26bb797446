// Hashes of keys that are the same on every thread and in every layout.
import { viewOf } from '../../bytes.js';
import type { DataType } from '../../types/data-type.js';
import { isCollated, isFloating } from '../../types/predicates.js';
import { keyFor } from '../../values/ordering.js';
import { batchInts } from '../../vector/region.js';
import { takeInts } from '../../vector/take.js';
import { asUtf8, entriesOf } from '../../vector/text.js';
import { type Batch, type Utf8Vector, type Vector, layoutOf, valuesOf } from '../../vector/vector.js';
import { hashBytes, hashText, mix } from './hash.js';
import { splitIntoWords } from './key-words.js';

const TEXT_SEED = 0x2545f491;

/** Collated keys are left out: a collation's keys are made as its strings are met, so they differ between threads. */
export function hashRows({ length, columns }: Batch, types: readonly DataType[], seed: number): Int32Array {
  const hashes = batchInts(length).fill(mix(seed, TEXT_SEED));
  types.forEach((type, index) => {
    const vector = columns[index];
    if (vector.layout === 'int32' && !isFloating(type) && layoutOf(type) !== 'boxed') mixInts(hashes, vector.values);
    else if (!isCollated(type)) for (const words of wordsOf(vector, type)) mixWords(hashes, words);
  });
  return finished(hashes);
}

function finished(hashes: Int32Array): Int32Array {
  // @unrolled
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row], 0);
  return hashes;
}

function mixWords(hashes: Int32Array, words: Int32Array): void {
  // @unrolled
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row], words[row]);
}

/** As the two words of a 64-bit integer. */
function mixInts(hashes: Int32Array, ints: Int32Array): void {
  // @unrolled
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(mix(hashes[row], ints[row]), ints[row] >> 31);
}

function wordsOf(vector: Vector, type: DataType): Int32Array[] {
  if (type.kind === 'string') return [hashTexts(vector)];
  if (layoutOf(type) === 'boxed') {
    const keyOf = keyFor(type);
    return [Int32Array.from(valuesOf(vector), (value) => hashText(String(keyOf(value)), TEXT_SEED))];
  }
  if (vector.layout === 'int64') return [vector.values, vector.highs];
  const [lows, highs] = [batchInts(vector.values.length), batchInts(vector.values.length)];
  splitIntoWords(vector, isFloating(type), lows, highs);
  return [lows, highs];
}

const entryHashes = new WeakMap<readonly string[], Int32Array>();

function hashTexts(vector: Vector): Int32Array {
  if (vector.layout !== 'dictionary' || vector.nulls) return hashSpans(asUtf8(vector), batchInts(vector.values.length));
  let hashes = entryHashes.get(vector.dictionary);
  if (hashes?.length !== vector.dictionary.length) {
    hashes = hashSpans(entriesOf(vector), new Int32Array(vector.dictionary.length));
    entryHashes.set(vector.dictionary, hashes);
  }
  return takeInts(hashes, vector.values);
}

function hashSpans({ bytes, values: starts, ends }: Utf8Vector, hashes: Int32Array): Int32Array {
  const view = viewOf(bytes);
  for (let row = 0; row < starts.length; row++) hashes[row] = hashBytes(view, starts[row], ends[row], TEXT_SEED);
  return hashes;
}
