// `get_json_object` on whole columns of bytes. Queries often take several paths from one column. So a call that is given
// the column that another has just read asks that one to follow its path too, from the next batch on.
import { unescapeBytes } from '../../values/json/escapes.js';
import type { JsonParser } from '../../values/json/parse.js';
import { Byte, Cell, Kind } from '../../values/json/tokens.js';
import { TextBuilder, asUtf8 } from '../../vector/text.js';
import { type VectorKernel, lazy } from '../../vector/vector-kernel.js';
import type { Vector } from '../../vector/vector.js';
import { type DefinitePath, type JsonPath, PathFinder, extractedText, isExtractable } from './path.js';

function appendExtracted(parser: JsonParser, token: number, into: TextBuilder): void {
  const { tape, bytes, view } = parser;
  const kind = tape[token];
  const start = tape[token + Cell.Start];
  const end = tape[token + Cell.End];
  if (kind === Kind.PlainString) into.append(view, start + 1, end - 1);
  else if (kind <= Kind.True || (kind === Kind.Integer && bytes[start] > Byte.Zero)) into.append(view, start, end);
  else if (kind !== Kind.EscapedString) into.appendText(extractedText(parser.treeAt(token)));
  else {
    const out = into.reserve(end - start);
    into.commit(unescapeBytes(bytes, start + 1, end - 1, into.bytes, out));
  }
}

class Extractor {
  private readonly paths = new Map<string, DefinitePath>();
  private finder = new PathFinder([]);

  constructor(private readonly parser: JsonParser) {}

  add(text: string, path: DefinitePath): void {
    this.finder = new PathFinder([...this.paths.set(text, path).values()]);
  }

  /** A column for the text of each path. */
  extract(texts: Vector): Map<string, Vector> {
    const { parser, finder } = this;
    const { bytes, values: starts, ends } = asUtf8(texts);
    const { length } = starts;
    const found = Array.from(this.paths, () => new TextBuilder(length, 8 * length));
    const nulls = new Array<Uint8Array | null>(found.length).fill(null);
    parser.load(bytes);
    for (let row = 0; row < length; row++) {
      parser.end = ends[row];
      const isJson = starts[row] < ends[row] && parser.read(starts[row], finder.guide) >= 0;
      for (let path = 0; path < found.length; path++) {
        const token = isJson ? finder.find(parser.tape, path) : -1;
        if (token >= 0 && isExtractable(parser, token)) appendExtracted(parser, token, found[path]);
        else {
          (nulls[path] ??= new Uint8Array(length))[row] = 1;
          found[path].commit(found[path].reserve(0));
        }
      }
    }
    return new Map([...this.paths.keys()].map((text, path) => [text, found[path].finish(nulls[path])]));
  }
}

/** Has only the column that was read last, for as long as that lives. */
let latest = new WeakMap<Vector, { readonly extractor: Extractor; readonly columns: Map<string, Vector> }>();

export function vectorExtraction(parser: JsonParser, { text, definite }: JsonPath): VectorKernel | undefined {
  if (!definite) return undefined;
  const extractor = new Extractor(parser);
  extractor.add(text, definite);
  return lazy(([texts]) => {
    const earlier = latest.get(texts);
    if (earlier?.columns.has(text)) return earlier.columns.get(text);
    const columns = extractor.extract(texts);
    if (earlier) earlier.extractor.add(text, definite);
    else latest = new WeakMap([[texts, { extractor, columns }]]);
    return columns.get(text);
  });
}
