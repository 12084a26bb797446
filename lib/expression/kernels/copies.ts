// Text made by copying bytes: in another letter case, joined, or with a part replaced.
import { copyBytes } from '../../bytes.js';
import type { Needle } from '../../values/text/byte-search.js';
import { utf8Length } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { TextReader } from '../../vector/text-reader.js';
import { TextBuilder, totalSpan } from '../../vector/text.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import { Span, needleOf } from './spans.js';

/** A larger result is left to the loops, which account for its memory. */
export const MOST_BYTES = 2 ** 26;
/** No character from here on has a case. */
const FIRST_CASELESS = 0x1f000;
const SIGMA = 0x3a3;
const IRREGULAR = 0xffff;

class CaseChange {
  /** For each character of the basic plane that has been met: the one that it becomes, if that has as many bytes. */
  private changed: Uint16Array | undefined;
  private readonly firstLetter: number;

  constructor(private readonly change: (text: string) => string) {
    this.firstLetter = change('a') === 'a' ? 0x41 : 0x61;
  }

  /** Writes as many bytes as the span has, unless it gives FALSE. */
  write(span: Span, { bytes: into, view: output }: TextBuilder, out: number): boolean {
    const { bytes, view, start, end } = span;
    const { firstLetter } = this;
    const belowFirst = Math.imul(0x80 - firstLetter, 0x01010101);
    const belowLast = Math.imul(0x80 - firstLetter - 26, 0x01010101);
    const shift = out - start;
    for (let at = start; at < end;) {
      const word = at + 4 <= end ? view.getInt32(at, true) : -1;
      if ((word & 0x80808080) === 0) {
        const letters = ((word + belowFirst) | 0) & ~(word + belowLast) & 0x80808080;
        output.setInt32(at + shift, word ^ (letters >>> 2), true);
        at += 4;
      } else if (bytes[at] < 0x80) {
        into[at + shift] = (bytes[at] - firstLetter) >>> 0 < 26 ? bytes[at] ^ 0x20 : bytes[at];
        at++;
      } else {
        const width = span.widthAt(at);
        let code = bytes[at] & (0x7f >> width);
        for (let index = 1; index < width; index++) code = (code << 6) | (bytes[at + index] & 0x3f);
        if (code < FIRST_CASELESS) code = width === 1 || width === 4 ? IRREGULAR : this.codeFor(code);
        if (code === IRREGULAR) return false;
        for (let index = width - 1; index > 0; index--, code >>= 6) into[at + shift + index] = 0x80 | (code & 0x3f);
        into[at + shift] = (0xff00 >> width) | code;
        at += width;
      }
    }
    return true;
  }

  private codeFor(code: number): number {
    const changed = (this.changed ??= new Uint16Array(2 ** 16));
    if (changed[code] === 0) {
      const before = String.fromCharCode(code);
      const after = this.change(before);
      // A sigma's small form depends on its place in the word.
      const isRegular = code !== SIGMA && after.length === 1 && utf8Length(after) === utf8Length(before);
      changed[code] = isRegular ? after.charCodeAt(0) : IRREGULAR;
    }
    return changed[code];
  }
}

/** @param change To lower or to upper case. */
export function vectorCaseChange(change: (text: string) => string): VectorKernel {
  const changer = new CaseChange(change);
  return ([texts]) => {
    const span = new Span(texts);
    const size = totalSpan(span.texts);
    if (size > MOST_BYTES) return undefined;
    const builder = new TextBuilder(texts.values.length, size);
    const reader = new TextReader(span.texts);
    for (let row = 0; row < texts.values.length; row++) {
      const { start, end } = span.moveTo(row);
      const out = builder.reserve(end - start);
      if (changer.write(span, builder, out)) builder.commit(out + end - start);
      else builder.appendText(change(reader.at(row)));
    }
    return builder.finish(span.texts.nulls);
  };
}

/** Joins the parts. With `isSeparated`, the first argument stands between those that are not NULL. */
export function vectorConcat(isSeparated: boolean): VectorKernel {
  return (args) => {
    const parts = args.map((arg) => new Span(arg));
    const separator = isSeparated ? parts.shift() : undefined;
    const between = separator ? totalSpan(separator.texts) : 0;
    const size = parts.reduce((sum, { texts }) => sum + totalSpan(texts) + between, 0);
    if (size > MOST_BYTES) return undefined;
    const { length } = args[0].values;
    const builder = new TextBuilder(length, size);
    const { view: output } = builder;
    for (let row = 0, out = 0; row < length; row++) {
      for (let index = 0, isFirst = true; index < parts.length; index++) {
        const { view, texts } = parts[index];
        if (separator) {
          if (texts.nulls?.[row] === 1) continue;
          separator.moveTo(row);
          if (!isFirst) copyBytes(separator.view, separator.start, separator.end, output, out);
          if (!isFirst) out += separator.end - separator.start;
          isFirst = false;
        }
        copyBytes(view, texts.values[row], texts.ends[row], output, out);
        out += texts.ends[row] - texts.values[row];
      }
      builder.commit(out);
    }
    return builder.finish();
  };
}

/** Replaces each occurrence of a needle that is not empty. */
export function vectorReplace(needle: Needle, text: Value | undefined): VectorKernel | undefined {
  const replacement = needleOf(text);
  if (!replacement) return undefined;
  return ([texts]) => {
    const span = new Span(texts);
    const size = totalSpan(span.texts);
    const growth = Math.max(1, Math.ceil(replacement.length / needle.length));
    if (size * growth > MOST_BYTES) return undefined;
    const builder = new TextBuilder(texts.values.length, size);
    for (let row = 0; row < texts.values.length; row++) {
      const { view, start, end } = span.moveTo(row);
      let out = builder.reserve((end - start) * growth);
      let from = start;
      for (let at; (at = needle.find(view, from, end)) >= 0; from = at + needle.length) {
        copyBytes(view, from, at, builder.view, out);
        copyBytes(replacement.view, 0, replacement.length, builder.view, out + at - from);
        out += at - from + replacement.length;
      }
      copyBytes(view, from, end, builder.view, out);
      builder.commit(out + end - from);
    }
    return builder.finish(span.texts.nulls);
  };
}
