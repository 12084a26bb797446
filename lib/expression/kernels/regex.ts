// Functions of a constant regular expression. Each gives no kernel for an expression that is beyond the matcher.
import { copyBytes } from '../../bytes.js';
import type { JavaRegex } from '../../values/regex/java-regex.js';
import { parseReplacement } from '../../values/regex/replacement.js';
import { canBeEmpty } from '../../values/regex/translate.js';
import type { Value } from '../../values/value.js';
import { TextBuilder, totalSpan } from '../../vector/text.js';
import { type VectorKernel, lazy } from '../../vector/vector-kernel.js';
import { MOST_BYTES } from './copies.js';
import { RegexMatcher } from './regex-matcher.js';
import { Span, cutSpans, needleOf, testSpans } from './spans.js';

export function vectorMatches(regex: JavaRegex | undefined): VectorKernel | undefined {
  const matcher = regex && RegexMatcher.of(regex.syntax);
  return matcher && lazy(([texts]) => testSpans(texts, (span) => matcher.find(span, span.start)));
}

export function vectorGroup(regex: JavaRegex | undefined, group: Value | undefined): VectorKernel | undefined {
  if (!regex || typeof group !== 'number' || group < 0 || group > regex.groupCount) return undefined;
  const matcher = RegexMatcher.of(regex.syntax);
  if (!matcher) return undefined;
  const { groups } = matcher;
  return lazy(([texts]) =>
    cutSpans(texts, (span) => {
      const isFound = matcher.find(span, span.start) && groups[2 * group] >= 0;
      span.start = isFound ? groups[2 * group] : 0;
      span.end = isFound ? groups[2 * group + 1] : 0;
    }),
  );
}

/** Replaces every match, of an expression that never matches nothing. */
export function vectorReplaceMatches(
  regex: JavaRegex | undefined,
  source: Value | undefined,
): VectorKernel | undefined {
  if (!regex || canBeEmpty(regex.syntax.root) || typeof source !== 'string' || !needleOf(source)) return undefined;
  const matcher = RegexMatcher.of(regex.syntax);
  if (!matcher) return undefined;
  const parts = parseReplacement(source, regex).map((part) => needleOf(part) ?? (part as number));
  const { groups } = matcher;
  return lazy(([texts], evaluateRow) => {
    const span = new Span(texts);
    const { view } = span;
    const builder = new TextBuilder(texts.values.length, Math.min(totalSpan(span.texts), MOST_BYTES));
    let out = 0;
    function append(from: DataView, start: number, end: number): void {
      if (out + end - start > builder.bytes.length)
        builder.reserve(out + end - start - builder.offsets[builder.length]);
      copyBytes(from, start, end, builder.view, out);
      out += end - start;
    }
    for (let row = 0; row < texts.values.length; row++) {
      if (!span.moveTo(row).isValid()) {
        builder.appendText(evaluateRow(row) as string);
        out = builder.offsets[builder.length];
        continue;
      }
      let from = span.start;
      for (; matcher.find(span, from); from = groups[1]) {
        append(view, from, groups[0]);
        for (let index = 0; index < parts.length && out <= MOST_BYTES; index++) {
          const part = parts[index];
          if (typeof part !== 'number') append(part.view, 0, part.length);
          else if (groups[2 * part] >= 0) append(view, groups[2 * part], groups[2 * part + 1]);
        }
      }
      append(view, from, span.end);
      if (out > MOST_BYTES) return undefined;
      builder.commit(out);
    }
    return builder.finish(span.texts.nulls);
  });
}
