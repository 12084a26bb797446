import { lazyLibrary } from '../../platform/lazy-library.js';

export const flechette = lazyLibrary('@uwdata/flechette', () => import('@uwdata/flechette'));

/** The buffers of tables that callers gave us. Only these are handed back uncopied: a DataFrame may hold any other. */
export const borrowedBuffers = new WeakSet<ArrayBufferLike>();

/** Arrow's numbers for its types. */
export const ARROW = {
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  union: 14,
  fixedBinary: 15,
  fixedList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  runEnds: 22,
  binaryView: 23,
  utf8View: 24,
  listView: 25,
  largeListView: 26,
} as const;

/** A type as flechette and Apache Arrow JS both describe it. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly stride?: number;
  readonly listSize?: number;
  readonly byteWidth?: number;
  /** Of a union. */
  readonly mode?: number;
  readonly dictionary?: ArrowType;
  readonly indices?: ArrowType;
  /** Of a dictionary. */
  readonly id?: number;
  readonly children?: readonly ArrowField[] | null;
}

export interface ArrowField {
  readonly name: string | null;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** One batch of one column: flechette's `Batch`, or Apache Arrow JS's `Data` with its other names for the buffers. */
export interface ArrowData {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  /** Where a slice starts among the bits. Its other buffers are already cut. */
  readonly offset?: number;
  readonly validity?: Uint8Array;
  readonly nullBitmap?: Uint8Array;
  readonly offsets?: ArrayBufferView;
  readonly valueOffsets?: ArrayBufferView;
  readonly sizes?: ArrayBufferView;
  readonly values?: ArrayBufferView;
  /** What views point into. */
  readonly data?: readonly Uint8Array[];
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly ArrowData[];
  readonly dictionary?: ArrowColumn;
}

export interface ArrowColumn {
  readonly data: readonly ArrowData[];
}

/** A table of flechette, Arquero or Apache Arrow JS. */
export interface ArrowTable {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly numRows: number;
  getChildAt(index: number): ArrowColumn | null;
}
