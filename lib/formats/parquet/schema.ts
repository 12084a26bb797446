// A Parquet schema as a tree, with the older forms of lists and maps read as Spark reads them.
import { repeatedColumn } from '../../errors/files.js';
import type { StructField } from '../../types/data-type.js';
import { indexOfName } from '../binary/stored-schemas.js';
import type { SchemaElement } from './metadata.js';

/** A list takes two elements for one level of nesting. */
const DEEPEST = 1000;

/** The levels at which a node's value is not NULL, and at which its enclosing list repeats. */
export interface Levels {
  readonly definition: number;
  readonly repetition: number;
}

interface Common extends Levels {
  readonly path: readonly string[];
  readonly element: SchemaElement;
}

export interface Leaf extends Common {
  readonly kind: 'leaf';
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
  readonly children: readonly Column[];
}

export type Column = Leaf | Repeated | Group;

interface Tree {
  readonly element: SchemaElement;
  readonly path: readonly string[];
  readonly children: readonly Tree[];
}

export const nameOf = ({ element }: Column): string => element.name;

export function leavesOf(column: Column): Leaf[] {
  return column.kind === 'leaf' ? [column] : column.children.flatMap(leavesOf);
}

/** The elements are listed depth first. */
function treeOf(elements: readonly SchemaElement[]): Tree {
  let next = 0;
  function subtree(parents: readonly string[] | undefined): Tree {
    const element = elements.at(next++);
    if (!element) throw new RangeError('the schema is cut short');
    const path = parents ? [...parents, element.name] : [];
    if (path.length > DEEPEST) throw new RangeError('the schema is nested too deep');
    const children: Tree[] = [];
    while (children.length < element.childCount) children.push(subtree(path));
    return { element, path, children };
  }
  return subtree(undefined);
}

export function columnsOf(elements: readonly SchemaElement[]): Group {
  let leafCount = 0;
  const repeat = ({ definition, repetition }: Levels): Levels => ({
    definition: definition + 1,
    repetition: repetition + 1,
  });

  /** A node whose own repetition its caller has counted. */
  const single = ({ element, children, path }: Tree, levels: Levels): Column => {
    const common = { ...levels, path, element };
    if (element.physical && children.length === 0) return { ...common, kind: 'leaf', index: leafCount++ };
    const { annotation } = element;
    const [inner] = children;
    const entries = repeat(levels);
    const wraps = children.length === 1 && inner.element.repetition === 'REPEATED';
    if (wraps && (annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') && inner.children.length === 2)
      return { ...common, kind: 'map', entries, children: inner.children.map((child) => field(child, entries)) };
    if (wraps && annotation === 'LIST') {
      const isElement = inner.children.length !== 1 || ['array', `${element.name}_tuple`].includes(inner.element.name);
      const item = isElement ? single(inner, entries) : field(inner.children[0], entries);
      return { ...common, kind: 'array', entries, children: [item] };
    }
    return { ...common, kind: 'struct', children: children.map((child) => field(child, levels)) };
  };

  const field = (tree: Tree, levels: Levels): Column => {
    const { element, path } = tree;
    if (element.repetition !== 'REPEATED')
      return single(tree, { ...levels, definition: levels.definition + Number(element.repetition === 'OPTIONAL') });
    const entries = repeat(levels);
    return { ...levels, kind: 'array', path, element, entries, children: [single(tree, entries)] };
  };

  const { element, children } = treeOf(elements);
  const levels = { definition: 0, repetition: 0 };
  return { ...levels, kind: 'struct', path: [], element, children: children.map((child) => field(child, levels)) };
}

/** The child that holds a field: by its id if both sides have ids, as Spark and Delta Lake do, and else by its name. */
export function childFor({ children }: Group, field: StructField, caseSensitive: boolean): Column | undefined {
  const id = field.metadata?.['parquet.field.id'];
  if (id !== undefined && children.some(({ element }) => element.id !== undefined))
    return children.find(({ element }) => element.id === Number(id));
  const names = children.map(nameOf);
  const index = indexOfName(names, field.name, caseSensitive);
  if (index >= 0 && names.lastIndexOf(names[index]) !== index) throw repeatedColumn(field.name);
  return children[index];
}
