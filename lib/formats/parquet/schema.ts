// A Parquet schema as Spark reads it, with the older forms of lists and maps.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { unreadableParquetType } from '../../errors/columnar.js';
import * as types from '../../types/data-type.js';
import type { DataType } from '../../types/data-type.js';
import { integerType } from '../binary/wide-numbers.js';

/** The levels at which a node's value is not NULL, and at which its enclosing list repeats. */
interface Levels {
  readonly definition: number;
  readonly repetition: number;
}

interface Common extends Levels {
  readonly path: readonly string[];
}

export interface Leaf extends Common {
  readonly kind: 'leaf';
  readonly element: SchemaElement;
  /** Its position among a row group's columns. */
  readonly index: number;
}

/** A list has one child and a map two. `entries` are the levels of one entry. */
export interface Repeated extends Common {
  readonly kind: 'array' | 'map';
  readonly entries: Levels;
  readonly children: readonly Column[];
}

export interface Group extends Common {
  readonly kind: 'struct';
  readonly variant: boolean;
  readonly children: readonly Column[];
}

export type Column = Leaf | Repeated | Group;

export const nameOf = ({ path }: Column): string => path[path.length - 1];

export function leavesOf(column: Column): Leaf[] {
  return column.kind === 'leaf' ? [column] : column.children.flatMap(leavesOf);
}

export function columnsOf(root: SchemaTree): Group {
  let leafCount = 0;
  const repeat = ({ definition, repetition }: Levels): Levels => ({
    definition: definition + 1,
    repetition: repetition + 1,
  });

  /** A node whose own repetition its caller has counted. */
  const single = (tree: SchemaTree, levels: Levels): Column => {
    const { element, children, path } = tree;
    if (element.type !== undefined && children.length === 0)
      return { ...levels, kind: 'leaf', path, element, index: leafCount++ };
    const annotation = element.logical_type?.type ?? element.converted_type;
    const [inner] = children;
    const wraps = children.length === 1 && inner.element.repetition_type === 'REPEATED';
    if (wraps && (annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') && inner.children.length === 2) {
      return {
        ...levels,
        kind: 'map',
        path,
        entries: repeat(levels),
        children: inner.children.map((child) => field(child, repeat(levels))),
      };
    }
    if (wraps && annotation === 'LIST') {
      const isElement = inner.children.length !== 1 || ['array', `${element.name}_tuple`].includes(inner.element.name);
      const item = isElement ? single(inner, repeat(levels)) : field(inner.children[0], repeat(levels));
      return { ...levels, kind: 'array', path, entries: repeat(levels), children: [item] };
    }
    return {
      ...levels,
      kind: 'struct',
      path,
      variant: annotation === 'VARIANT',
      children: children.map((child) => field(child, levels)),
    };
  };

  const field = (tree: SchemaTree, levels: Levels): Column => {
    const { repetition_type: repetition } = tree.element;
    if (repetition === 'REPEATED')
      return {
        ...levels,
        kind: 'array',
        path: tree.path,
        entries: repeat(levels),
        children: [single(tree, repeat(levels))],
      };
    return single(tree, repetition === 'OPTIONAL' ? { ...levels, definition: levels.definition + 1 } : levels);
  };

  const levels = { definition: 0, repetition: 0 };
  return {
    ...levels,
    kind: 'struct',
    path: [],
    variant: false,
    children: root.children.map((child) => field(child, levels)),
  };
}

/** How many microseconds one unit of a timestamp is, if the leaf holds timestamps in an INT64. */
export function timeUnitOf({ logical_type: logical, converted_type: converted }: SchemaElement): number | undefined {
  const unit = logical?.type === 'TIMESTAMP' ? logical.unit : /^TIMESTAMP_(.*)/.exec(converted ?? '')?.[1];
  return unit === undefined ? undefined : ({ MILLIS: 1000, NANOS: 0.001 }[unit] ?? 1);
}

export function integerOf({ logical_type: logical, converted_type: converted, type }: SchemaElement): {
  bits: number;
  signed: boolean;
} {
  if (logical?.type === 'INTEGER') return { bits: logical.bitWidth, signed: logical.isSigned };
  const [, unsigned, bits = type === 'INT32' ? 32 : 64] = /^(U?)INT_(\d+)/.exec(converted ?? '') ?? [];
  return { bits: Number(bits), signed: !unsigned };
}

const PLAIN = { BOOLEAN: types.BOOLEAN, FLOAT: types.FLOAT, DOUBLE: types.DOUBLE, INT96: types.TIMESTAMP };

export function leafType({ element, path }: Leaf): DataType {
  const { type = 'BYTE_ARRAY', logical_type: logical } = element;
  const annotation = logical?.type ?? element.converted_type ?? '';
  if (annotation === 'DECIMAL') {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    if (precision <= 38) return new types.DecimalType(precision, scale);
  } else if (annotation === 'DATE') return types.DATE;
  else if (timeUnitOf(element))
    return logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? types.TIMESTAMP_NTZ : types.TIMESTAMP;
  else if (type in PLAIN) return PLAIN[type as keyof typeof PLAIN];
  else if (type === 'INT32' || type === 'INT64') {
    const { bits, signed } = integerOf(element);
    if (!annotation.startsWith('TIME')) return integerType(bits, signed);
  } else if (['STRING', 'UTF8', 'ENUM', 'JSON'].includes(annotation)) return types.STRING;
  else if (!['INTERVAL', 'FLOAT16', 'UUID'].includes(annotation)) return types.BINARY;
  throw unreadableParquetType(path, `${type} (${annotation})`);
}

export function typeOf(column: Column): DataType {
  if (column.kind === 'leaf') return leafType(column);
  const inner = column.children.map(typeOf);
  if (column.kind !== 'struct')
    return column.kind === 'array' ? new types.ArrayType(inner[0]) : new types.MapType(inner[0], inner[1]);
  return column.variant
    ? types.VARIANT
    : new types.StructType(column.children.map((child, index) => types.field(nameOf(child), inner[index])));
}
