// Plans which leaves a column needs, and builds its lists, maps and structs from their levels.
import { storedTypeMismatch, unreadableParquetType } from '../../../errors/columnar.js';
import { BIGINT, BINARY, type DataType, STRING, type StructType } from '../../../types/data-type.js';
import { innerTypes } from '../../../types/predicates.js';
import { ownRows } from '../../../vector/fields.js';
import { batchBytes, batchInts } from '../../../vector/region.js';
import { nullVector } from '../../../vector/take.js';
import { asUtf8 } from '../../../vector/text.js';
import type { Vector } from '../../../vector/vector.js';
import { fromJulian } from '../../binary/julian.js';
import { valuesOfSpans } from '../../binary/spans.js';
import { mapVector } from '../../binary/wide-numbers.js';
import { widening } from '../../binary/widening.js';
import { type Column, type Leaf, type Levels, type Repeated, childFor, leavesOf } from '../schema.js';
import { isForeign, leafType, typeOf } from '../types.js';
import { type LeafRows, reaches } from './data-page.js';
import type { LeafReading } from './page-opener.js';
import { variantReader } from './variant.js';

export interface ReadOptions {
  readonly caseSensitive: boolean;
  readonly isJulian: boolean;
  /** The user gave the schema, and so may have a UUID's bytes or a time of day's number. */
  readonly readsForeign: boolean;
}

/** Paths of struct fields, through any arrays. An empty one stands for all that is below. */
export type FieldPaths = readonly (readonly number[])[];

export interface ColumnPlan {
  readonly leaves: readonly LeafReading[];
  assemble(rows: readonly LeafRows[]): Vector;
}

type Assembler = ColumnPlan['assemble'];

const WHOLE: FieldPaths = [[]];
const unevenLeaves = (): RangeError => new RangeError('the parts of a nested column differ in length');

/** The type that a leaf's values are decoded as, if they are wanted as another. */
export function decodedType({ element }: Leaf, wanted: DataType): DataType {
  const stored = leafType(element);
  if (element.unit && element.physical === 'INT64' && wanted.kind === 'bigint') return BIGINT;
  if (stored.kind === 'binary' && wanted.kind === 'string') return STRING;
  return stored.kind === 'string' && wanted.kind === 'binary' ? BINARY : stored;
}

function converterOf(leaf: Leaf, wanted: DataType, options: ReadOptions): (vector: Vector) => Vector {
  const { element, path } = leaf;
  const type = decodedType(leaf, wanted);
  if (isForeign(element) && !options.readsForeign)
    throw unreadableParquetType(path, `${element.physical} (${element.annotation})`, type);
  const convert = widening(type, wanted);
  if (!convert) throw storedTypeMismatch(path, type, wanted);
  const isBytes = type.kind === 'binary' || (type.kind === 'decimal' && element.physical === 'BYTE_ARRAY');
  const rebase = options.isJulian && fromJulian(type);
  return (decoded) => {
    const stored = isBytes ? valuesOfSpans(asUtf8(decoded), type) : decoded;
    const values = rebase ? mapVector(stored, type, rebase) : stored;
    return convert === 'same' ? values : mapVector(values, wanted, convert);
  };
}

/** The NULLs among the slots that some levels hold, which are those of the entries of the list that they are in. */
function nullsOf({ levels, definitions, repetitions }: LeafRows, slots: Levels, defined: number): Uint8Array {
  const nulls = batchBytes(levels + 1);
  let count = 0;
  for (let at = 0; at < levels; at++) {
    const definition = definitions ? definitions[at] : defined;
    nulls[count] = reaches(defined - 1, definition);
    count += reaches(definition, slots.definition) & (repetitions ? reaches(slots.repetition, repetitions[at]) : 1);
  }
  return nulls.subarray(0, count);
}

/** The same for lists, with where each one's entries start among all the entries, and then where the last ends. */
function listsOf(rows: LeafRows, slots: Levels, column: Repeated): { offsets: Int32Array; nulls: Uint8Array } {
  const [offsets, nulls] = [batchInts(rows.levels + 1), batchBytes(rows.levels + 1)];
  offsets[0] = 0;
  const count = findLists(rows, slots, column, offsets, nulls);
  return { offsets: offsets.subarray(0, count + 1), nulls: nulls.subarray(0, count) };
}

function findLists(rows: LeafRows, slots: Levels, column: Repeated, offsets: Int32Array, nulls: Uint8Array): number {
  const { levels, definitions, repetitions } = rows;
  const { definition: slotLevel, repetition: slotDepth } = slots;
  const { definition: entryLevel, repetition: entryDepth } = column.entries;
  let [count, total] = [0, 0];
  // @unrolled
  for (let at = 0; repetitions && at < levels; at++) {
    const definition = definitions ? definitions[at] : entryLevel;
    nulls[count] = reaches(column.definition - 1, definition);
    count = (count + (reaches(definition, slotLevel) & reaches(slotDepth, repetitions[at]))) | 0;
    total = (total + (reaches(definition, entryLevel) & reaches(entryDepth, repetitions[at]))) | 0;
    offsets[count] = total;
  }
  return count;
}

const orNone = (nulls: Uint8Array): Uint8Array | null => (nulls.includes(1) ? nulls : null);

export function planColumn(top: Column, topType: DataType, options: ReadOptions, topPaths = WHOLE): ColumnPlan {
  const leaves: LeafReading[] = [];
  /** The leaves from whose levels a node above them is built. */
  const leading = new Set<number>();

  let nothing = nullVector(0);
  /** For the fields that are not read. Most batches have one length, and share it. */
  const absent = (length: number): Vector =>
    nothing.values.length === length ? nothing : (nothing = nullVector(length));

  function addLeaf(leaf: Leaf, type: DataType, slotLevel: number): number {
    return leaves.push({ leaf, type, slotLevel, givesLevels: leading.has(leaves.length) }) - 1;
  }

  /** With nothing wanted of it, a node still needs one leaf to tell where it is NULL. */
  function addAnyLeaf(column: Column): void {
    const leaf = leavesOf(column).at(0);
    if (!leaf) throw new RangeError('a struct has no fields');
    addLeaf(leaf, decodedType(leaf, BIGINT), 0);
  }

  /** @param slots The levels of the entries of the list that the node is in. */
  function plan(column: Column, type: DataType, paths: FieldPaths, slots: Levels): Assembler {
    if (column.kind === 'leaf') {
      const isVoid = column.element.annotation === 'NULL';
      const convert = isVoid
        ? (vector: Vector) => nullVector(vector.values.length)
        : converterOf(column, type, options);
      const index = addLeaf(column, decodedType(column, type), slots.definition);
      return (rows) => convert(rows[index].values);
    }
    if (column.kind === 'struct' && type.kind === 'variant') {
      const { stored, convert } = variantReader(column);
      const parts = plan(column, stored, WHOLE, slots);
      return (rows) => mapVector(parts(rows), type, convert);
    }
    if (column.kind !== type.kind) throw storedTypeMismatch(column.path, typeOf(column), type);
    const first = leaves.length;
    leading.add(first);
    if (column.kind === 'struct') {
      const fields = (type as StructType).fields.map((field, index) => {
        const own = paths.some((path) => path.length === 0)
          ? WHOLE
          : paths.filter((path) => path[0] === index).map((path) => path.slice(1));
        const child = own.length > 0 ? childFor(column, field, options.caseSensitive) : undefined;
        return child && plan(child, field.dataType, own, slots);
      });
      if (leaves.length === first) addAnyLeaf(column);
      return (rows) => {
        const isFull = !rows[first].definitions && !rows[first].repetitions;
        const nulls = isFull ? undefined : nullsOf(rows[first], slots, column.definition);
        const length = nulls?.length ?? rows[first].levels;
        const children = fields.map((field) => field?.(rows) ?? absent(length));
        if (children.some((child) => child.values.length !== length)) throw unevenLeaves();
        return { layout: 'struct', values: ownRows(length), nulls: nulls ? orNone(nulls) : null, children };
      };
    }
    const parts = innerTypes(type).map((own, index) =>
      plan(column.children[index], own, column.kind === 'array' ? paths : WHOLE, column.entries),
    );
    return (rows) => {
      const { offsets, nulls } = listsOf(rows[first], slots, column);
      const children = parts.map((part) => part(rows));
      if (children.some((child) => child.values.length !== offsets[offsets.length - 1])) throw unevenLeaves();
      return {
        layout: column.kind === 'array' ? 'list' : 'map',
        values: offsets.subarray(0, -1),
        ends: offsets.subarray(1),
        nulls: orNone(nulls),
        children,
      };
    };
  }

  return { assemble: plan(top, topType, topPaths, { definition: 0, repetition: 0 }), leaves };
}
