import { invalidFormat } from '../../errors/patterns.js';
import { widthAt, widthBefore } from '../text/code-points.js';

/** What stands between two `%`: runs of text, and `null` for each `_`. */
type Segment = (string | null)[];

export function parseLike(pattern: string, escape: string, fold: (text: string) => string): Segment[] {
  const segments: Segment[] = [[]];
  for (let at = 0; at < pattern.length; at++) {
    const segment = segments[segments.length - 1];
    const escaped = pattern[at] === escape;
    if (escaped && ++at === pattern.length)
      throw invalidFormat('ESC_AT_THE_END', pattern, 'ends in its escape character');
    const unit = pattern[at];
    if (escaped && !`%_${escape}`.includes(unit)) {
      throw invalidFormat('ESC_IN_THE_MIDDLE', pattern, 'escapes something other than %, _ and the escape character');
    }
    if (!escaped && unit === '%') segments.push([]);
    else if (!escaped && unit === '_') segment.push(null);
    else segment.push(typeof segment.at(-1) === 'string' ? segment.pop() + unit : unit);
  }
  return segments.map((segment) => segment.map((part) => part && fold(part)));
}

/** The offset after a segment that starts at `from`, or -1 if it does not match there. */
function matchForward(text: string, segment: Segment, from: number): number {
  let at = from;
  for (const part of segment) {
    if (part === null ? at >= text.length : !text.startsWith(part, at)) return -1;
    at += part === null ? widthAt(text, at) : part.length;
  }
  return at;
}

function endOfFirstMatch(text: string, segment: Segment, from: number): number {
  const [lead] = segment;
  for (let at = from; at <= text.length; at += widthAt(text, at)) {
    if (lead && (at = text.indexOf(lead, at)) < 0) break;
    const end = matchForward(text, segment, at);
    if (end >= 0) return end;
  }
  return -1;
}

/** The earliest match of each segment leaves the most room for the next, so none is ever tried again. */
function matcherOf(segments: readonly Segment[]): (text: string) => boolean {
  const [first] = segments;
  if (segments.length === 1) return (text) => matchForward(text, first, 0) === text.length;
  const middle = segments.slice(1, -1);
  const last = segments[segments.length - 1];
  if (segments.length <= 3 && !segments.flat().includes(null)) {
    const [prefix, infix, suffix] = [first, middle.flat(), last].map((segment) => segment.join(''));
    if (infix + suffix === '') return (text) => text.startsWith(prefix);
    if (prefix + infix === '') return (text) => text.endsWith(suffix);
    if (prefix + suffix === '') return (text) => text.includes(infix);
  }
  return (text) => {
    let at = matchForward(text, first, 0);
    for (let index = 0; index < middle.length && at >= 0; index++) at = endOfFirstMatch(text, middle[index], at);
    if (at < 0) return false;
    const start = last.reduceRight((end: number, part) => end - (part?.length ?? widthBefore(text, end)), text.length);
    return start >= at && matchForward(text, last, start) === text.length;
  };
}

/** @param fold The form in which both the pattern and the text are compared, if not as they are. */
export function compileLike(
  pattern: string,
  escape: string,
  fold?: (text: string) => string,
): (text: string) => boolean {
  const matches = matcherOf(parseLike(pattern, escape, fold ?? String));
  return fold ? (text) => matches(fold(text)) : matches;
}
