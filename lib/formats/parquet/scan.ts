// Reads the wanted columns of the row groups that may hold wanted rows.
import type { ColumnMetaData, RowGroup } from 'hyparquet';
import { storedTypeMismatch } from '../../errors/columnar.js';
import { type Task, whenReady } from '../../task.js';
import { BIGINT, type DataType, type StructField } from '../../types/data-type.js';
import type { Stream } from '../../vector/stream.js';
import type { ColumnPredicate } from '../../vector/table.js';
import { type Vector, boxed, sliceVector } from '../../vector/vector.js';
import { reportingDamage } from '../binary/damage.js';
import { fromJulian, usesJulianDates } from '../binary/julian.js';
import { mapVector } from '../binary/wide-numbers.js';
import { widening } from '../binary/widening.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import type { Ranges } from '../../storage/source.js';
import { type PageSource, assemblerFor, childNamed } from './assemble.js';
import { type Footer, mayHold } from './footer.js';
import { decompressorFor, pageDecompressor } from './library.js';
import { type Page, pagesOf } from './pages.js';
import { type Column, type Leaf, leafType, leavesOf, timeUnitOf } from './schema.js';

export interface ParquetScan {
  readonly fields: readonly StructField[];
  /** Their `column` is an index into `fields`. */
  readonly predicates: readonly ColumnPredicate[];
  readonly batchSize: number;
  readonly caseSensitive: boolean;
  readonly check: ExpansionCheck;
}

/** A column's rows in one row group. */
interface Rows {
  /** How many it can give without copying. */
  ready(): number;
  take(count: number): Vector;
}

function metadataOf(group: RowGroup, { index }: Leaf): ColumnMetaData {
  const metadata = group.columns[index]?.meta_data;
  if (!metadata || group.columns[index].file_path) throw new RangeError('a column is encrypted, or in another file');
  return metadata;
}

/** Reads the stored bytes of the leaves, and gives the way to decode them. */
function* fetchLeaves(
  file: Ranges,
  footer: Footer,
  group: RowGroup,
  leaves: readonly Leaf[],
  check: ExpansionCheck,
): Task<PageSource> {
  const chunks = new Map<Leaf, Uint8Array>();
  for (const leaf of leaves) {
    const {
      dictionary_page_offset: dictionary,
      data_page_offset: data,
      total_compressed_size: size,
      codec,
    } = metadataOf(group, leaf);
    const start = Number(dictionary && (dictionary < data || !data) ? dictionary : data);
    yield* whenReady(() => decompressorFor(codec));
    chunks.set(leaf, yield* file.read(start, Math.min(file.size, start + Number(size))));
  }
  const julian = usesJulianDates(footer.notes);
  return function* (leaf, wanted): Generator<Page, void> {
    const { num_values: count, codec } = metadataOf(group, leaf);
    const type: DataType = wanted.kind === 'bigint' && timeUnitOf(leaf.element) ? BIGINT : leafType(leaf);
    const convert = widening(type, wanted);
    if (!convert) throw storedTypeMismatch(leaf.path, type, wanted);
    const rebase = julian && fromJulian(type);
    const reading = { leaf, type, library: footer.library };
    for (const page of pagesOf(
      chunks.get(leaf) ?? new Uint8Array(),
      Number(count),
      pageDecompressor(codec, check),
      reading,
      check,
    )) {
      const values = rebase ? mapVector(page.values, type, rebase) : page.values;
      yield { ...page, values: convert === 'same' ? values : mapVector(values, wanted, convert) };
    }
  };
}

function rowsOf(column: Column | undefined, type: DataType, source: PageSource, caseSensitive: boolean): Rows {
  if (column?.kind !== 'leaf') {
    const read = column ? assemblerFor(column, type, source, caseSensitive).read : () => null;
    return { ready: () => Infinity, take: (length) => boxed(Array.from({ length }, read)) };
  }
  const pages = source(column, type);
  let [page, used] = [boxed([]) as Vector, 0];
  return {
    ready() {
      while (used === page.values.length) {
        const next = pages.next();
        if (next.done) throw new RangeError('a column has too few values');
        [page, used] = [next.value.values, 0];
      }
      return page.values.length - used;
    },
    take: (count) => sliceVector(page, used, (used += count)),
  };
}

export function scanParquet(file: Ranges, footer: Footer, scan: ParquetScan): Stream {
  return reportingDamage('Parquet', scanGroups(file, footer, scan));
}

function* scanGroups(file: Ranges, footer: Footer, scan: ParquetScan): Stream {
  const { fields, predicates, batchSize, caseSensitive, check } = scan;
  const columns = fields.map(({ name }) => childNamed(footer.root, name, caseSensitive));
  const canSkip = (group: RowGroup, predicate: ColumnPredicate): boolean => {
    const column = columns[predicate.column];
    return (
      column?.kind === 'leaf' &&
      !usesJulianDates(footer.notes) &&
      !mayHold(group, column, fields[predicate.column].dataType, predicate)
    );
  };
  for (const group of footer.metadata.row_groups) {
    if (group.num_rows === 0n || predicates.some((predicate) => canSkip(group, predicate))) continue;
    const source = yield* fetchLeaves(
      file,
      footer,
      group,
      columns.flatMap((column) => (column ? leavesOf(column) : [])),
      check,
    );
    const readers = columns.map((column, index) => rowsOf(column, fields[index].dataType, source, caseSensitive));
    for (let left = Number(group.num_rows); left > 0;) {
      const length = readers.reduce((least, rows) => Math.min(least, rows.ready()), Math.min(left, batchSize));
      left -= length;
      yield { length, columns: readers.map((rows) => rows.take(length)) };
    }
  }
}
