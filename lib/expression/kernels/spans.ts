// The loops of vector kernels over the bytes of each text, and how characters are told in them. As in the plain kernels,
// a byte that is no part of a valid sequence is a character of its own.
import { viewOf } from '../../bytes.js';
import { Needle } from '../../values/text/byte-search.js';
import { encodeUtf8, isValidText, sequenceLength } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { asInts } from '../../vector/integers.js';
import { batchBytes, batchInts } from '../../vector/region.js';
import { asUtf8 } from '../../vector/text.js';
import type { Utf8Vector, Vector } from '../../vector/vector.js';
import { booleans } from './nulls.js';

/** Only valid text is found in bytes exactly where it is found in characters. */
export function needleOf(text: Value | undefined): Needle | undefined {
  return typeof text === 'string' && isValidText(text) ? new Needle(encodeUtf8(text)) : undefined;
}

/** A column of INTs, with 0 for NULL. */
export const intsOf = (vector: Vector): Int32Array => asInts(vector)?.values as Int32Array;

/** One row's text, or a part of it. */
export class Span {
  start = 0;
  end = 0;
  readonly texts: Utf8Vector;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(vector: Vector) {
    this.texts = asUtf8(vector);
    this.bytes = this.texts.bytes;
    this.view = viewOf(this.bytes);
  }

  moveTo(row: number): this {
    this.start = this.texts.values[row];
    this.end = this.texts.ends[row];
    return this;
  }

  widthAt(at: number): number {
    if (this.bytes[at] < 0x80) return 1;
    const width = sequenceLength(this.bytes, at);
    return width === 0 || at + width > this.end ? 1 : width;
  }

  widthBefore(at: number): number {
    let lead = at - 1;
    while (lead > this.start && lead > at - 4 && this.bytes[lead] >> 6 === 2) lead--;
    return lead < at - 1 && sequenceLength(this.bytes, lead) === at - lead ? at - lead : 1;
  }

  isValid(): boolean {
    for (let at = this.start, width; at < this.end; at += width) {
      width = at + 4 <= this.end && (this.view.getInt32(at, true) & 0x80808080) === 0 ? 4 : this.widthAt(at);
      if (width === 1 && this.bytes[at] >= 0x80) return false;
    }
    return true;
  }

  /** The number of characters before the place `until`. */
  count(until: number): number {
    let count = 0;
    for (let at = this.start; at < until;) {
      const isAscii = at + 4 <= until && (this.view.getInt32(at, true) & 0x80808080) === 0;
      count += isAscii ? 4 : 1;
      at += isAscii ? 4 : this.widthAt(at);
    }
    return count;
  }

  /** The place that lies `count` characters after `from`, or the end. */
  advance(from: number, count: number): number {
    const { end } = this;
    if (count >= end - from) return end;
    let at = from;
    for (let left = count; left > 0 && at < end;) {
      const isAscii = left >= 4 && at + 4 <= end && (this.view.getInt32(at, true) & 0x80808080) === 0;
      left -= isAscii ? 4 : 1;
      at += isAscii ? 4 : this.widthAt(at);
    }
    return at;
  }
}

export function testSpans(vector: Vector, test: (span: Span, row: number) => boolean): Vector {
  const span = new Span(vector);
  const flags = batchBytes(vector.values.length);
  for (let row = 0; row < flags.length; row++) flags[row] = +test(span.moveTo(row), row);
  return booleans(flags);
}

export function measureSpans(vector: Vector, measure: (span: Span, row: number) => number): Vector {
  const span = new Span(vector);
  const values = batchInts(vector.values.length);
  for (let row = 0; row < values.length; row++) values[row] = measure(span.moveTo(row), row);
  return { layout: 'int32', values, nulls: null };
}

/** `cut` narrows each span. No byte is copied. */
export function cutSpans(vector: Vector, cut: (span: Span, row: number) => void): Utf8Vector {
  const span = new Span(vector);
  const [values, ends] = [batchInts(vector.values.length), batchInts(vector.values.length)];
  for (let row = 0; row < values.length; row++) {
    cut(span.moveTo(row), row);
    values[row] = span.start;
    ends[row] = span.end;
  }
  return { layout: 'utf8', values, ends, nulls: span.texts.nulls, bytes: span.texts.bytes };
}
