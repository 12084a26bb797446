// Splits a column among its leaves, with the levels that tell its NULLs and lists: Dremel's striping, a batch at a time.
import { nullsOf, take } from '../../../vector/take.js';
import type { Vector } from '../../../vector/vector.js';
import { entriesOf, fieldsOf } from '../../binary/children.js';
import type { Levels } from '../schema.js';
import type { WrittenNode } from './schema.js';

/** Some rows of a leaf. */
export interface Stripe {
  /** Those that are not NULL. */
  readonly values: Vector;
  readonly levels: number;
  /** Absent where all are the leaf's. */
  readonly definitions?: Int32Array;
  readonly repetitions?: Int32Array;
}

/** The levels so far, on the way down to a leaf. Its own `definition` is that of those that have come this far. */
interface Descent extends Levels, Omit<Stripe, 'values'> {
  /** For each level, its row in the node's vector, or -1 if it ended above. Absent where it is every row in order. */
  readonly rows?: Int32Array;
}

function pastNulls(nulls: Uint8Array | null, above: Descent): Descent {
  const { levels, definition } = above;
  if (!nulls && !above.rows) return { ...above, definition: definition + 1 };
  const [rows, definitions] = [new Int32Array(levels), new Int32Array(levels)];
  for (let at = 0; at < levels; at++) {
    const row = above.rows ? above.rows[at] : at;
    const isNull = row < 0 || nulls === null ? 0 : nulls[row];
    rows[at] = row | -isNull;
    definitions[at] = row < 0 && above.definitions ? above.definitions[at] : definition + 1 - isNull;
  }
  return { ...above, definition: definition + 1, rows, definitions };
}

function intoEntries(offsets: Int32Array, above: Descent): Descent {
  const room = above.levels + offsets[offsets.length - 1];
  const [rows, definitions, repetitions] = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
  const [definition, repetition] = [above.definition + 1, above.repetition + 1];
  let levels = 0;
  for (let at = 0; at < above.levels; at++) {
    const row = above.rows ? above.rows[at] : at;
    const first = levels;
    for (let entry = row < 0 ? 0 : offsets[row], end = row < 0 ? 0 : offsets[row + 1]; entry < end; entry++, levels++) {
      rows[levels] = entry;
      definitions[levels] = definition;
      repetitions[levels] = repetition;
    }
    if (levels === first) {
      rows[levels] = -1;
      definitions[levels++] = above.definitions ? above.definitions[at] : above.definition;
    }
    repetitions[first] = above.repetitions ? above.repetitions[at] : 0;
  }
  const used = (array: Int32Array): Int32Array => array.subarray(0, levels);
  return {
    definition,
    repetition,
    levels,
    rows: used(rows),
    definitions: used(definitions),
    repetitions: used(repetitions),
  };
}

function presentRows(rows: Int32Array): Int32Array {
  const present = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    present[count] = rows[at];
    count += ~rows[at] >>> 31;
  }
  return present.subarray(0, count);
}

/** Calls `add` for each leaf of a column. */
export function shred(
  node: WrittenNode,
  vector: Vector,
  add: (leaf: number, stripe: Stripe) => void,
  above?: Descent,
): void {
  const { type, isOptional, children, leaf } = node;
  above ??= { definition: 0, repetition: 0, levels: vector.values.length };
  const descent = isOptional ? pastNulls(nullsOf([vector]), above) : above;
  if (leaf !== undefined) {
    const { levels, rows, definitions, repetitions } = descent;
    add(leaf, { values: rows ? take(vector, presentRows(rows)) : vector, levels, definitions, repetitions });
  } else if (type.kind === 'array' || type.kind === 'map') {
    const entries = entriesOf(vector, type);
    const inner = intoEntries(entries.offsets, descent);
    children.forEach((child, index) => shred(child, entries.children[index], add, inner));
  } else fieldsOf(vector, type).forEach((own, index) => shred(children[index], own, add, descent));
}
