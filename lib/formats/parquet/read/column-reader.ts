import type { Task } from '../../../task.js';
import { ownRows } from '../../../vector/fields.js';
import type { RowFilter } from '../../../vector/table.js';
import { nullVector, take } from '../../../vector/take.js';
import { type Vector, batchOf } from '../../../vector/vector.js';
import { type Selected, passingEntries } from './coded-filter.js';
import type { ColumnPlan } from './columns.js';
import type { LeafRows } from './data-page.js';
import type { LeafReader } from './leaf-reader.js';
import type { LeafReading } from './page-opener.js';

/** A filter is tried on a dictionary of at most so many entries for each row at hand. */
const ENTRIES_PER_ROW = 2;

/** Reads any ascending rows of one column in one row group. */
export class ColumnReader {
  /** Whether it has byte arrays outside a dictionary, whose pages a batch should not span. */
  readonly hasPlainText: boolean;
  private readonly hasLists: boolean;
  /** Set if the column is one leaf at the top. */
  private readonly sole?: LeafReading;
  /** For each filter: the entries of the dictionary that pass it, if it can be tried on those. */
  private readonly passes = new Map<RowFilter, Uint8Array | undefined>();

  /** @param plan Absent if the file lacks the column. */
  constructor(
    private readonly plan: ColumnPlan | undefined,
    readonly leaves: readonly LeafReader[],
  ) {
    this.hasPlainText = leaves.some(({ isPlainText }) => isPlainText);
    this.hasLists = plan?.leaves.some(({ leaf }) => leaf.repetition > 0) ?? false;
    if (plan?.leaves.length === 1 && !plan.leaves[0].givesLevels) this.sole = plan.leaves[0];
  }

  /** The rows from `start`, or those of them that are `wanted`, counted from there. */
  *read(start: number, count: number, wanted?: Int32Array): Task<Vector> {
    if (!this.plan) return nullVector(wanted?.length ?? count);
    if (wanted && this.hasLists) {
      const [first, last] = [wanted[0], wanted[wanted.length - 1]];
      const stretch = yield* this.read(start + first, last + 1 - first);
      return take(
        stretch,
        wanted.map((row) => row - first),
      );
    }
    const rows: LeafRows[] = [];
    for (const leaf of this.leaves) rows.push(yield* leaf.read(start, count, wanted));
    const vector = this.plan.assemble(rows);
    if (vector.values.length !== (wanted?.length ?? count))
      throw new RangeError('a column has the wrong number of rows');
    return vector;
  }

  /** As `read` and then a filter of this column, if that can go by the codes of a dictionary. */
  *select(filter: RowFilter, start: number, count: number, wanted?: Int32Array): Task<Selected | undefined> {
    const { plan, sole, passes } = this;
    if (!plan || !sole) return undefined;
    const dictionary = yield* this.leaves[0].dictionaryAt(start + (wanted?.[0] ?? 0));
    if (!dictionary) return undefined;
    const converted = (values: Vector): Vector => plan.assemble([{ values, levels: values.values.length }]);
    if (!passes.has(filter) && dictionary.size > 0 && dictionary.size <= (wanted?.length ?? count) * ENTRIES_PER_ROW)
      passes.set(filter, passingEntries(filter, converted(dictionary.entries), sole.leaf.definition > 0));
    const flags = passes.get(filter);
    if (!flags) return undefined;
    function select(stored: Vector): Selected {
      const { length } = stored.values;
      const passing = filter.select(batchOf(length, [converted(stored)])) ?? ownRows(length);
      return { rows: passing, values: take(stored, passing) };
    }
    const { rows, values } = yield* this.leaves[0].select(start, count, wanted, { passes: flags, select });
    return { rows, values: converted(values) };
  }
}
