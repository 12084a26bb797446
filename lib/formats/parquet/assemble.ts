// Builds nested values from the levels of their leaves.
import { storedTypeMismatch } from '../../errors/columnar.js';
import { BINARY, type DataType, StructType, field } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import type { Value } from '../../values/value.js';
import { decodeVariant } from '../../values/variant/binary.js';
import { valueAt } from '../../vector/vector.js';
import { indexOfName } from '../binary/stored-schemas.js';
import type { Page } from './pages.js';
import { type Column, type Group, type Leaf, nameOf, typeOf } from './schema.js';

const VARIANT_PARTS = new StructType([field('metadata', BINARY), field('value', BINARY)]);

/** Gives a leaf's pages with values of a type. */
export type PageSource = (leaf: Leaf, type: DataType) => Iterator<Page, void>;

/** A position among a leaf's levels. */
class LeafCursor {
  private page?: Page;
  private at = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly pages: Iterator<Page, void>,
  ) {}

  /** -1 after the last level. */
  get definition(): number {
    return this.current ? (this.page?.definitions?.[this.at] ?? this.leaf.definition) : -1;
  }

  get repetition(): number {
    return this.current?.repetitions?.[this.at] ?? 0;
  }

  take(): Value {
    const page = this.current;
    if (!page) throw new RangeError('a column has too few values');
    return valueAt(page.values, this.at++);
  }

  private get current(): Page | undefined {
    while (this.at >= (this.page?.values.values.length ?? 0)) {
      [this.page, this.at] = [this.pages.next().value ?? undefined, 0];
      if (!this.page) break;
    }
    return this.page;
  }
}

interface Assembler {
  readonly cursors: readonly LeafCursor[];
  read(): Value;
}

export function childNamed({ children }: Group, name: string, caseSensitive: boolean): Column | undefined {
  // hyparquet drops a byte order mark from the start of a name.
  return children[indexOfName(children.map(nameOf), name.replace(/^\ufeff/, ''), caseSensitive)];
}

export function assemblerFor(column: Column, type: DataType, source: PageSource, caseSensitive: boolean): Assembler {
  const inner = (child: Column, own: DataType): Assembler => assemblerFor(child, own, source, caseSensitive);
  if (column.kind === 'leaf') {
    const cursor = new LeafCursor(column, source(column, type));
    return { cursors: [cursor], read: () => cursor.take() };
  }
  if (column.kind === 'struct' && type.kind === 'variant') {
    const { cursors, read } = inner(column, VARIANT_PARTS);
    const readVariant = (): Value => {
      const parts = read() as [Uint8Array, Uint8Array] | null;
      return parts && decodeVariant({ metadata: parts[0], value: parts[1] });
    };
    return { cursors, read: readVariant };
  }
  if (column.kind !== type.kind) throw storedTypeMismatch(column.path, typeOf(column), type);
  const children =
    column.kind === 'struct'
      ? (type as StructType).fields.map(({ name }) => childNamed(column, name, caseSensitive))
      : column.children;
  const parts = innerTypes(type).map((own, index) => children[index] && inner(children[index], own));
  // With none of its fields wanted, a struct still needs one field to tell where it is NULL.
  const extra = parts.some(Boolean) ? [] : [inner(column.children[0], typeOf(column.children[0]))];
  const cursors = [...parts, ...extra].flatMap((part) => part?.cursors ?? []);
  const [first] = cursors;
  const absent = (value: Value): Value => (cursors.forEach((cursor) => cursor.take()), value);
  if (column.kind === 'struct') {
    const read = (): Value =>
      first.definition < column.definition
        ? absent(null)
        : (extra[0]?.read(), parts.map((part) => part?.read() ?? null));
    return { cursors, read };
  }
  const read = (): Value => {
    if (first.definition < column.definition) return absent(null);
    const lists: Value[][] = parts.map(() => []);
    if (first.definition < column.entries.definition) absent(null);
    else
      do parts.forEach((part, index) => lists[index].push(part?.read() ?? null));
      while (first.repetition >= column.entries.repetition);
    return column.kind === 'array' ? lists[0] : { keys: lists[0], values: lists[1] };
  };
  return { cursors, read };
}
