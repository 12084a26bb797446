// Loads columns from the body of an Arrow message. Only their own buffers are read and unpacked.
import { NO_BYTES, viewOf } from '../../bytes.js';
import { claimMemory } from '../../heap.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import type { ByteRange, Ranges } from '../../storage/source.js';
import { type Task, whenReady } from '../../task.js';
import { zstandardDecoder } from '../binary/zstandard.js';
import type { PlacedMessage } from './ipc.js';
import { ARROW, type ArrowColumn, type ArrowData, type ArrowType } from './flechette.js';
import { decodeLz4Frame } from './lz4-frame.js';
import { type BatchLayout, dictionaryOf } from './metadata.js';

type Role = 'validity' | 'offsets' | 'sizes' | 'values';

const DENSE = 1;
/** From this version of the format on, a union has no validity. */
const VERSION_5 = 4;
const STORED_PLAIN = -1;

/** A column of one message, not yet read. */
export interface StoredColumn {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  readonly codec: BatchLayout['codec'];
  readonly roles: readonly Role[];
  /** One for each role, and then those that views point into. */
  readonly buffers: readonly ByteRange[];
  readonly children: readonly StoredColumn[];
}

function rolesOf({ typeId, mode }: ArrowType, version: number): Role[] {
  switch (typeId) {
    case ARROW.null:
    case ARROW.runEnds:
      return [];
    case ARROW.struct:
    case ARROW.fixedList:
      return ['validity'];
    case ARROW.union:
      return (['validity', 'values', 'offsets'] as const).slice(version < VERSION_5 ? 0 : 1, mode === DENSE ? 3 : 2);
    case ARROW.list:
    case ARROW.largeList:
    case ARROW.map:
      return ['validity', 'offsets'];
    case ARROW.listView:
    case ARROW.largeListView:
      return ['validity', 'offsets', 'sizes'];
    case ARROW.binary:
    case ARROW.largeBinary:
    case ARROW.utf8:
    case ARROW.largeUtf8:
      return ['validity', 'offsets', 'values'];
    default:
      return ['validity', 'values'];
  }
}

/** Shares out a message's nodes and buffers among columns of some types. */
export function storedColumns(
  types: readonly ArrowType[],
  layout: BatchLayout,
  message: PlacedMessage,
): StoredColumn[] {
  const next = { node: 0, buffer: 0, variadic: 0 };
  const place = ([offset, size]: readonly number[]): ByteRange => {
    if (offset < 0 || size < 0 || offset + size > message.bodyLength) throw new RangeError('a buffer is out of bounds');
    return [message.bodyStart + offset, message.bodyStart + offset + size];
  };
  function column(type: ArrowType): StoredColumn {
    const [length = -1, nullCount = 0] = layout.nodes.at(next.node++) ?? [];
    const roles = rolesOf(type, message.version);
    const isView = type.typeId === ARROW.utf8View || type.typeId === ARROW.binaryView;
    const count = roles.length + (isView ? (layout.variadicCounts.at(next.variadic++) ?? 0) : 0);
    const buffers = layout.buffers.slice(next.buffer, (next.buffer += count)).map(place);
    if (length < 0 || length >= 2 ** 31 || buffers.length !== count)
      throw new RangeError('a batch does not fit its schema');
    const children = type.children?.map((child) => column(child.type)) ?? [];
    return { type, length, nullCount, codec: layout.codec, roles, buffers, children };
  }
  return types.map(column);
}

export const rangesOf = ({ buffers, children }: StoredColumn): ByteRange[] => [
  ...buffers,
  ...children.flatMap(rangesOf),
];

interface StoredDictionary {
  readonly parts: readonly { readonly message: PlacedMessage; readonly layout: BatchLayout }[];
  /** The parts that have been loaded, from the first. */
  loaded: ArrowColumn;
}

export class ColumnLoader {
  private readonly dictionaries = new Map<number, StoredDictionary>();
  /** The ids of the dictionaries that are being loaded, since damage can put one inside itself. */
  private readonly loading = new Set<number>();

  constructor(
    private readonly file: Ranges,
    private readonly check: ExpansionCheck,
  ) {}

  /** Notes a dictionary, or an addition to one, which is read once a column needs it. */
  addDictionary(message: PlacedMessage): void {
    const { id, layout, isDelta } = dictionaryOf(message.header);
    const { parts = [], loaded = { data: [] } } = (isDelta && this.dictionaries.get(id)) || {};
    this.dictionaries.set(id, { parts: [...parts, { message, layout }], loaded });
  }

  *load({ type, length, nullCount, codec, roles, buffers, children: stored }: StoredColumn): Task<ArrowData> {
    const loaded: Uint8Array[] = [];
    for (const [index, range] of buffers.entries())
      loaded.push(roles[index] === 'validity' && nullCount === 0 ? NO_BYTES : yield* this.buffer(range, codec));
    const children: ArrowData[] = [];
    for (const child of stored) children.push(yield* this.load(child));
    const dictionary = type.dictionary && (yield* this.dictionary(type.id ?? 0, type.dictionary));
    const named = Object.fromEntries(roles.map((role, index) => [role, loaded[index]]));
    return { ...named, type, length, nullCount, children, dictionary, data: loaded.slice(roles.length) };
  }

  private *dictionary(id: number, type: ArrowType): Task<ArrowColumn> {
    // A column of NULLs may come before its dictionary.
    const stored = this.dictionaries.get(id) ?? { parts: [], loaded: { data: [] } };
    if (this.loading.has(id)) throw new RangeError('a dictionary contains itself');
    this.loading.add(id);
    for (const { message, layout } of stored.parts.slice(stored.loaded.data.length))
      stored.loaded = { data: [...stored.loaded.data, yield* this.load(storedColumns([type], layout, message)[0])] };
    this.loading.delete(id);
    return stored.loaded;
  }

  private *buffer([start, end]: ByteRange, codec: BatchLayout['codec']): Task<Uint8Array> {
    const stored = start === end ? NO_BYTES : yield* this.file.read(start, end);
    if (!codec || stored.length === 0) return stored;
    const [size, packed] = [Number(viewOf(stored).getBigInt64(0, true)), stored.subarray(8)];
    if (size === STORED_PLAIN || size === 0) return size === 0 ? NO_BYTES : packed;
    this.check(packed.length, size);
    claimMemory(size, 'a column of Arrow data');
    const plain =
      codec === 'lz4'
        ? decodeLz4Frame(packed, size)
        : (yield* whenReady(() => zstandardDecoder(this.check))).decode(packed, size);
    if (plain.length !== size) throw new RangeError('a buffer does not unpack to its size');
    return plain;
  }
}
