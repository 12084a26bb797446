// Looking for constant text in bytes.
import { parseLike } from '../../values/regex/like.js';
import type { Needle } from '../../values/text/byte-search.js';
import { isValidText } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { nullsOf } from '../../vector/take.js';
import type { Vector } from '../../vector/vector.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import { withNulls } from './nulls.js';
import { type Span, intsOf, measureSpans, needleOf, testSpans } from './spans.js';

export type SpanTest = (needle: Needle) => (span: Span) => boolean;

export const hasPart: SpanTest =
  (needle) =>
  ({ view, start, end }) =>
    needle.find(view, start, end) >= 0;

export const hasPrefix: SpanTest =
  (needle) =>
  ({ view, start, end }) =>
    end - start >= needle.length && needle.isAt(view, start);

export const hasEnding: SpanTest =
  (needle) =>
  ({ view, start, end }) =>
    end - start >= needle.length && needle.isAt(view, end - needle.length);

export function vectorTest(test: (span: Span) => boolean): VectorKernel {
  return ([texts]) => testSpans(texts, test);
}

/** Where the needle is, counted from 1, or else 0. */
export function positionsIn(texts: Vector, needle: Needle, firsts?: Vector): Vector | undefined {
  if (firsts && nullsOf([firsts])) return undefined;
  const starts = firsts && intsOf(firsts);
  const positions = measureSpans(texts, (span, row) => {
    const first = starts ? starts[row] : 1;
    if (first < 1 || needle.length === 0) return first < 1 ? 0 : 1;
    const at = needle.find(span.view, first === 1 ? span.start : span.advance(span.start, first - 1), span.end);
    return at < 0 ? 0 : span.count(at) + 1;
  });
  return withNulls(positions, texts.nulls);
}

/** What stands between two `%`: runs of text, and `undefined` for each `_`. */
type Segment = readonly (Needle | undefined)[];

/** The place after a segment that starts at `from`, or -1 if it does not match there. */
function matchForward(span: Span, segment: Segment, from: number): number {
  let at = from;
  for (let index = 0; index < segment.length; index++) {
    const part = segment[index];
    if (part === undefined ? at >= span.end : at + part.length > span.end || !part.isAt(span.view, at)) return -1;
    at += part === undefined ? span.widthAt(at) : part.length;
  }
  return at;
}

function endOfFirstMatch(span: Span, segment: Segment, from: number): number {
  const lead = segment[0];
  for (let at = from; at < span.end; at += span.widthAt(at)) {
    if (lead !== undefined && (at = lead.find(span.view, at, span.end)) < 0) break;
    const end = lead !== undefined && segment.length === 1 ? at + lead.length : matchForward(span, segment, at);
    if (end >= 0) return end;
  }
  return -1;
}

function endsWithSegment(span: Span, segment: Segment, earliest: number): boolean {
  let start = span.end;
  for (let index = segment.length - 1; index >= 0 && start >= earliest; index--)
    start -= segment[index]?.length ?? span.widthBefore(start);
  return start >= earliest && matchForward(span, segment, start) === span.end;
}

export function vectorLike(pattern: Value | undefined, escape: string): VectorKernel | undefined {
  if (typeof pattern !== 'string' || !isValidText(pattern)) return undefined;
  const [first, ...later] = parseLike(pattern, escape, String).map((segment) => segment.map(needleOf));
  const last = later.pop();
  if (!last) return vectorTest((span) => matchForward(span, first, span.start) === span.end);
  const middle = later.filter((segment) => segment.length > 0);
  return vectorTest((span) => {
    let at = first.length === 0 ? span.start : matchForward(span, first, span.start);
    for (let index = 0; index < middle.length && at >= 0; index++) at = endOfFirstMatch(span, middle[index], at);
    return at >= 0 && (last.length === 0 || endsWithSegment(span, last, at));
  });
}
