// Joins the rows that a leaf's pages gave for one batch.
import type { Task } from '../../../task.js';
import { concatVectors } from '../../../vector/concat.js';
import { batchBytes, batchInts } from '../../../vector/region.js';
import { MOST_TEXT_BYTES, totalSpan } from '../../../vector/text.js';
import type { Utf8Vector, Vector } from '../../../vector/vector.js';
import type { LeafRows, LeafShape } from './data-page.js';

/** Copies the pages' bytes whole, lengths and all, which is far faster than value by value, unless few are of use. */
function joinSpans(parts: readonly Utf8Vector[]): Vector | undefined {
  const isShared = parts.every(({ bytes }) => bytes === parts[0].bytes);
  const size = isShared ? 0 : parts.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const length = parts.reduce((sum, { values }) => sum + values.length, 0);
  if (size > MOST_TEXT_BYTES || size > parts.reduce((sum, part) => sum + 2 * totalSpan(part), 32 * length))
    return undefined;
  const bytes = isShared ? parts[0].bytes : batchBytes(size);
  const [values, ends] = [batchInts(length), batchInts(length)];
  const nulls = parts.some((part) => part.nulls) ? new Uint8Array(length) : null;
  let [first, shift] = [0, 0];
  for (const part of parts) {
    const { values: starts, ends: stops } = part;
    for (let row = 0; row < starts.length; row++) {
      values[first + row] = starts[row] + shift;
      ends[first + row] = stops[row] + shift;
    }
    if (part.nulls) nulls?.set(part.nulls, first);
    first += starts.length;
    if (isShared) continue;
    bytes.set(part.bytes, shift);
    shift += part.bytes.length;
  }
  return { layout: 'utf8', values, ends, nulls, bytes };
}

function joinLevels(parts: readonly LeafRows[], kind: 'definitions' | 'repetitions', usual: number): Int32Array {
  const levels = new Int32Array(parts.reduce((sum, part) => sum + part.levels, 0));
  let at = 0;
  for (const part of parts) {
    if (part[kind]) levels.set(part[kind], at);
    else levels.fill(usual, at, at + part.levels);
    at += part.levels;
  }
  return levels;
}

export function* joinLeafRows(parts: readonly LeafRows[], { leaf, givesLevels }: LeafShape): Task<LeafRows> {
  const vectors = parts.map(({ values }) => values);
  const spans = vectors.every((vector) => vector.layout === 'utf8') ? joinSpans(vectors) : undefined;
  const hasDefinitions = parts.some(({ definitions }) => definitions);
  return {
    values: spans ?? (yield* concatVectors(vectors)),
    levels: parts.reduce((sum, { levels }) => sum + levels, 0),
    definitions: hasDefinitions ? joinLevels(parts, 'definitions', leaf.definition) : undefined,
    repetitions: givesLevels && leaf.repetition > 0 ? joinLevels(parts, 'repetitions', 0) : undefined,
  };
}
