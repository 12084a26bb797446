// Numbers as two 32-bit words that are equal exactly when the numbers are, whatever their layout.
import type { Exact } from '../../values/value.js';
import type { Vector } from '../../vector/vector.js';
import { storeWords } from '../../vector/words.js';

const NAN_HIGH = 0x7ff80000;
const bits = new DataView(new ArrayBuffer(8));

/** Both zeros get the same words, and so does every NaN. */
export function storeDouble(value: number, lows: Int32Array, highs: Int32Array, row: number): void {
  bits.setFloat64(0, value + 0, true);
  lows[row] = value === value ? bits.getInt32(0, true) : 0;
  highs[row] = value === value ? bits.getInt32(4, true) : NAN_HIGH;
}

function storeDoubles(values: Float64Array, lows: Int32Array, highs: Int32Array): void {
  for (let row = 0; row < values.length; row++) storeDouble(values[row], lows, highs, row);
}

function storeIntegers(values: Float64Array, lows: Int32Array, highs: Int32Array): void {
  // @unrolled
  for (let row = 0; row < values.length; row++) {
    lows[row] = values[row] | 0;
    highs[row] = Math.floor(values[row] / 2 ** 32);
  }
}

/** Writes each row's words. A NULL gets those of 0. Gives the rows of integers that are too wide, and so were cut. */
export function splitIntoWords(vector: Vector, floating: boolean, lows: Int32Array, highs: Int32Array): number[] {
  const tooWide: number[] = [];
  if (vector.layout === 'boxed') {
    vector.values.forEach((value, row) => {
      const number = typeof value === 'bigint' ? (value as Exact) : Number(value);
      if (floating) storeDouble(number as number, lows, highs, row);
      else if (!storeWords(number, lows, highs, row)) tooWide.push(row);
    });
  } else if (floating) {
    storeDoubles(vector.layout === 'float64' ? vector.values : new Float64Array(vector.values), lows, highs);
  } else if (vector.layout === 'float64') storeIntegers(vector.values, lows, highs);
  else {
    lows.set(vector.values);
    if (vector.layout === 'int64') highs.set(vector.highs);
    else for (let row = 0; row < vector.values.length; row++) highs[row] = lows[row] >> 31;
  }
  return tooWide;
}
