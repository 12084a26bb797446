// Finds the rows of a row group that predicates leave room for: by its statistics, its page index and its dictionaries.
import type { ByteRange, Ranges } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { DataType } from '../../types/data-type.js';
import {
  type Bounds,
  type ColumnPredicate,
  type Predicate,
  type Scalar,
  mayHold,
  mayHoldWithin,
  testsOf,
} from '../../vector/predicates.js';
import { type Vector, readerOf } from '../../vector/vector.js';
import { widening } from '../binary/widening.js';
import { type RowGroup, readColumnIndex, readOffsetIndex } from './metadata.js';
import { decodedType } from './read/columns.js';
import type { Leaf } from './schema.js';
import { boundsOf } from './statistics.js';

/** Searching a dictionary pays if each entry stands for at least so many rows. */
const ROWS_PER_ENTRY = 8;

export type RowRange = readonly [start: number, end: number];

/** The leaf that a test is of, and the type of its constants. There is no leaf if the file lacks the column. */
export interface Tested {
  readonly leaf?: Leaf;
  readonly type: DataType;
}

interface PageBounds {
  readonly firstRow: number;
  readonly bounds: Bounds;
}

function hasMatch(test: ColumnPredicate, entries: Vector): boolean {
  const read = readerOf(entries);
  for (let entry = 0; entry < entries.values.length; entry++) {
    const value = read(entry) as Scalar;
    if (mayHoldWithin(test, { min: value, max: value })) return true;
  }
  return false;
}

export class Skipping {
  private readonly predicate: Predicate;
  /** The tests of which statistics can tell something. */
  private readonly tested = new Map<ColumnPredicate, Tested>();

  constructor(
    predicates: readonly Predicate[],
    resolve: (test: ColumnPredicate) => Tested | undefined,
    private readonly isJulian: boolean,
  ) {
    this.predicate = { operator: 'and', parts: predicates };
    for (const test of testsOf(this.predicate)) {
      const tested = resolve(test);
      if (tested) this.tested.set(test, tested);
    }
  }

  mayMatch(group: RowGroup): boolean {
    return mayHold(this.predicate, (test) => this.mayHoldIn(group, test));
  }

  /** The bytes that `rowsByPages` will read. */
  indexRanges(group: RowGroup): ByteRange[] {
    return [...this.indexed(group).values()].flatMap(({ columnIndex, offsetIndex }) => [columnIndex, offsetIndex]);
  }

  /** For a group that `mayMatch`. */
  *rowsByPages(file: Ranges, group: RowGroup): Task<RowRange[]> {
    const pagesOf = new Map<Leaf, PageBounds[]>();
    for (const [leaf, { type, columnIndex, offsetIndex }] of this.indexed(group)) {
      const pages = readColumnIndex(yield* file.read(...columnIndex));
      const locations = pages.length > 1 ? readOffsetIndex(yield* file.read(...offsetIndex)) : undefined;
      if (locations?.length !== pages.length) continue;
      const known = locations.map(({ firstRow }, page) => {
        const rows = (locations.at(page + 1)?.firstRow ?? group.rows) - firstRow;
        // Some writers mark a page of NaNs as one of NULLs, so the count must agree.
        const statistics = pages[page].onlyNulls ? { nulls: pages[page].nulls } : pages[page];
        return { firstRow, bounds: boundsOf(statistics, rows, leaf, type, this.isJulian) };
      });
      pagesOf.set(leaf, known);
    }
    return pagesOf.size > 0 ? this.rowsWithin(pagesOf, group) : [[0, group.rows]];
  }

  private rowsWithin(pagesOf: ReadonlyMap<Leaf, readonly PageBounds[]>, group: RowGroup): RowRange[] {
    const firstRows = [...pagesOf.values()].flatMap((pages) => pages.map(({ firstRow }) => firstRow));
    const edges = Float64Array.from(new Set([0, ...firstRows.filter((row) => row < group.rows), group.rows])).sort();
    const current = new Map([...pagesOf.keys()].map((leaf) => [leaf, 0]));
    const ranges: [number, number][] = [];
    for (let edge = 0; edge + 1 < edges.length; edge++) {
      const [start, end] = [edges[edge], edges[edge + 1]];
      const bounds = new Map<Leaf | undefined, Bounds>();
      for (const [leaf, pages] of pagesOf) {
        let page = current.get(leaf) ?? 0;
        if (pages.at(page + 1)?.firstRow === start) current.set(leaf, ++page);
        bounds.set(leaf, pages[page].bounds);
      }
      const holds = (test: ColumnPredicate): boolean => {
        const own = bounds.get(this.tested.get(test)?.leaf);
        return own ? mayHoldWithin(test, own) : this.mayHoldIn(group, test);
      };
      if (!mayHold(this.predicate, holds)) continue;
      const last = ranges.at(-1);
      if (last?.[1] === start) last[1] = end;
      else ranges.push([start, end]);
    }
    return ranges;
  }

  /** For tests that seek particular values, which bounds seldom rule out. */
  *mayMatchEntries(group: RowGroup, entriesOf: (leaf: Leaf) => Task<Vector | undefined>): Task<boolean> {
    const refuted = new Set<ColumnPredicate>();
    for (const [test, { leaf, type }] of this.tested) {
      const chunk = leaf && group.chunks[leaf.index];
      if (!chunk?.isAllDictionary || !leaf || !['=', 'in', 'startsWith'].includes(test.operator)) continue;
      const isRebased = this.isJulian && (type.kind === 'date' || type.kind === 'timestamp');
      const decoded = decodedType(leaf, type);
      const isSpans = decoded.kind === 'decimal' && leaf.element.physical === 'BYTE_ARRAY';
      if (isRebased || isSpans || widening(decoded, type) !== 'same') continue;
      const entries = yield* entriesOf(leaf);
      if (!entries || entries.values.length * ROWS_PER_ENTRY > group.rows || hasMatch(test, entries)) continue;
      refuted.add(test);
      if (!mayHold(this.predicate, (own) => !refuted.has(own) && this.mayHoldIn(group, own))) return false;
    }
    return true;
  }

  private mayHoldIn(group: RowGroup, test: ColumnPredicate): boolean {
    const tested = this.tested.get(test);
    if (!tested) return true;
    if (!tested.leaf) return mayHoldWithin(test, { onlyNulls: true });
    const statistics = group.chunks[tested.leaf.index]?.statistics ?? {};
    return mayHoldWithin(test, boundsOf(statistics, group.rows, tested.leaf, tested.type, this.isJulian));
  }

  private indexed(group: RowGroup): Map<Leaf, { type: DataType; columnIndex: ByteRange; offsetIndex: ByteRange }> {
    const indexed = new Map<Leaf, { type: DataType; columnIndex: ByteRange; offsetIndex: ByteRange }>();
    for (const [test, { leaf, type }] of this.tested) {
      const { columnIndex, offsetIndex, statistics, dataPages } = (leaf && group.chunks[leaf.index]) ?? {};
      const isMoot = dataPages === 1 || (test.operator === 'isNotNull' && statistics?.nulls === 0);
      if (leaf && columnIndex && offsetIndex && !isMoot) indexed.set(leaf, { type, columnIndex, offsetIndex });
    }
    return indexed;
  }
}
