// Lengths and parts of text. A part points into the bytes of the whole.
import type { Needle } from '../../values/text/byte-search.js';
import { withRoom } from '../../grow.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import { Span, cutSpans, intsOf, measureSpans } from './spans.js';

const SPACE = 0x20;
const LONG_TEXT = 256;

export const vectorLength: VectorKernel = ([texts]) => measureSpans(texts, (span) => span.count(span.end));

export const vectorByteCount: VectorKernel = ([texts]) => measureSpans(texts, ({ start, end }) => end - start);

/** Keeps `count` characters from `position`, which counts from 1, or if negative from the end. */
function keep(span: Span, position: number, count: number): void {
  let start = span.start;
  let left = count;
  if (position >= 0) start = position <= 1 ? start : span.advance(start, position - 1);
  else {
    let back = -position;
    for (start = span.end; back > 0 && start > span.start; back--) start -= span.widthBefore(start);
    left -= back;
  }
  span.end = left <= 0 ? start : span.advance(start, left);
  span.start = start;
}

export const vectorSubstring: VectorKernel = ([texts, ...numbers]) => {
  const [positions, counts] = numbers.map(intsOf);
  return cutSpans(texts, (span, row) => keep(span, positions[row], counts[row]));
};

export function vectorEdge(side: 'left' | 'right'): VectorKernel {
  return ([texts, numbers]) => {
    const counts = intsOf(numbers);
    return cutSpans(texts, (span, row) => keep(span, side === 'left' ? 1 : 0 - counts[row], counts[row]));
  };
}

export function vectorTrim(trimsStart: boolean, trimsEnd: boolean): VectorKernel {
  return ([texts]) =>
    cutSpans(texts, (span) => {
      while (trimsStart && span.start < span.end && span.bytes[span.start] === SPACE) span.start++;
      while (trimsEnd && span.end > span.start && span.bytes[span.end - 1] === SPACE) span.end--;
    });
}

function countOf(delimiter: Needle, { view, start, end }: Span): number {
  let count = 0;
  for (let at = start; (at = delimiter.find(view, at, end)) >= 0; at += delimiter.length) count++;
  return count;
}

/** As `split_part`, for a delimiter that is not empty. */
export function vectorSplitPart(delimiter: Needle): VectorKernel {
  return ([texts, , numbers], plain) => {
    const parts = intsOf(numbers);
    return cutSpans(texts, (span, row) => {
      if (parts[row] === 0) plain(row);
      let before = parts[row] > 0 ? parts[row] - 1 : countOf(delimiter, span) + 1 + parts[row];
      let at = delimiter.find(span.view, span.start, span.end);
      for (; before > 0 && at >= 0; before--)
        at = delimiter.find(span.view, (span.start = at + delimiter.length), span.end);
      if (before !== 0) span.end = span.start;
      else if (at >= 0) span.end = at;
    });
  };
}

/** As `substring_index`, for a delimiter that is not empty. */
export function vectorCutAtDelimiter(delimiter: Needle): VectorKernel {
  return ([texts, , numbers]) => {
    const counts = intsOf(numbers);
    return cutSpans(texts, (span, row) => {
      const { view, start, end } = span;
      let left = counts[row];
      if (left === 0) span.end = start;
      for (let at = start; left > 0 && (at = delimiter.find(view, at, end)) >= 0; at++) if (--left === 0) span.end = at;
      for (let at = end - delimiter.length; left < 0 && at >= start; at--)
        if (delimiter.isAt(view, at) && ++left === 0) span.start = at + delimiter.length;
    });
  };
}

/** Adds parts to `count` others, with no branch to mispredict. It needs room for one at each byte, and one more. */
function splitAtByte(
  { bytes, start, end }: Span,
  byte: number,
  starts: Int32Array,
  ends: Int32Array,
  count: number,
): number {
  let part = count;
  starts[part] = start;
  // @unrolled
  for (let at = start; at < end; at++) {
    ends[part] = at;
    starts[part + 1] = at + 1;
    part += ((bytes[at] ^ byte) - 1) >>> 31;
  }
  ends[part] = end;
  return part + 1;
}

/** All the parts between the delimiters, as arrays. */
export function vectorSplit(delimiter: Needle): VectorKernel {
  return ([texts]) => {
    const span = new Span(texts);
    const { length } = texts.values;
    const offsets = new Int32Array(length + 1);
    let [starts, ends, count] = [new Int32Array(4 * length), new Int32Array(4 * length), 0];
    for (let row = 0; row < length; offsets[++row] = count) {
      const { view, end } = span.moveTo(row);
      if (delimiter.length === 1 && end - span.start < LONG_TEXT) {
        const room = count + end - span.start + 1;
        if (room > starts.length) [starts, ends] = [withRoom(starts, room), withRoom(ends, room)];
        count = splitAtByte(span, delimiter.view.getUint8(0), starts, ends, count);
        continue;
      }
      for (let start = span.start, at = 0; at >= 0; start = at + delimiter.length) {
        at = delimiter.find(view, start, end);
        if (count === starts.length) [starts, ends] = [withRoom(starts, count + 1), withRoom(ends, count + 1)];
        starts[count] = start;
        ends[count++] = at < 0 ? end : at;
      }
    }
    const parts = { ...span.texts, values: starts.subarray(0, count), ends: ends.subarray(0, count), nulls: null };
    return {
      layout: 'list',
      values: offsets.subarray(0, length),
      ends: offsets.subarray(1),
      nulls: null,
      children: [parts],
    };
  };
}
