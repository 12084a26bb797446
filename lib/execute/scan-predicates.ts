// Restates a scan's conditions as plain predicates, by which a source can skip rows. Each lets in at least the rows that
// its condition does.
import type { Bound, Constant, Invoke } from '../plan/bound.js';
import { DEFAULT_COLLATION, type DataType } from '../types/data-type.js';
import { sameType } from '../types/predicates.js';
import { isValidText } from '../values/text/utf8.js';
import type { Value } from '../values/value.js';
import { type ColumnPath, type Comparison, type Predicate, type Scalar, compareScalars } from '../vector/predicates.js';
import { boundBeforeCast, keepsValues } from './unwrap-casts.js';

/** The scan's columns, by id. */
export type ColumnPaths = ReadonlyMap<number, ColumnPath>;

/** For each comparison, what it becomes when its operands change places, and the ones of which one holds if it fails. */
const COMPARISONS = new Map<string, { own: Comparison; mirrored: Comparison; opposite: readonly Comparison[] }>([
  ['=', { own: '=', mirrored: '=', opposite: ['<', '>'] }],
  ['<', { own: '<', mirrored: '>', opposite: ['>='] }],
  ['<=', { own: '<=', mirrored: '>=', opposite: ['>'] }],
  ['>', { own: '>', mirrored: '<', opposite: ['<='] }],
  ['>=', { own: '>=', mirrored: '<=', opposite: ['<'] }],
]);

/** Under a cast, a longer list counts only by its ends. */
const MOST_UNWRAPPED_VALUES = 16;

const hasPlainOrder = (type: DataType): boolean => type.kind !== 'string' || type.collation === DEFAULT_COLLATION;

function isScalar(value: Value): value is Scalar {
  return typeof value === 'string' ? isValidText(value) : typeof value !== 'object';
}

const isCast = (node: Bound): node is Invoke => node.kind === 'invoke' && ['cast', 'try_cast'].includes(node.name);

function allOf(parts: readonly (Predicate | undefined)[]): Predicate | undefined {
  const known = parts.filter((part) => part !== undefined);
  return known.length > 1 ? { operator: 'and', parts: known } : known.at(0);
}

function anyOf(parts: readonly (Predicate | undefined)[]): Predicate | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return parts.length === 1 ? parts[0] : { operator: 'or', parts };
}

function pathOf(operand: Bound, paths: ColumnPaths): ColumnPath | undefined {
  if (isCast(operand) && keepsValues(operand)) return pathOf(operand.args[0], paths);
  return operand.kind === 'reference' && hasPlainOrder(operand.type) ? paths.get(operand.id) : undefined;
}

function compared(operand: Bound, operator: Comparison, value: Scalar, paths: ColumnPaths): Predicate | undefined {
  const path = pathOf(operand, paths);
  if (path) return { ...path, operator, value };
  if (!isCast(operand)) return undefined;
  const sides = operator === '=' ? (['>=', '<='] as const) : [operator];
  return allOf(
    sides.map((side) => {
      const bound = boundBeforeCast(operand, side, value);
      return bound === undefined ? undefined : compared(operand.args[0], side[0] === '<' ? '<=' : '>=', bound, paths);
    }),
  );
}

function among(operand: Bound, list: readonly Value[], paths: ColumnPaths): Predicate | undefined {
  const present = list.filter((value) => value !== null);
  if (!present.every(isScalar)) return undefined;
  const values = present.sort(compareScalars);
  const path = pathOf(operand, paths);
  if (path) return { ...path, operator: 'in', values };
  if (values.length <= MOST_UNWRAPPED_VALUES) return anyOf(values.map((value) => compared(operand, '=', value, paths)));
  return allOf([compared(operand, '>=', values[0], paths), compared(operand, '<=', values[values.length - 1], paths)]);
}

/** What all text that is like a pattern starts with. */
function prefixOf({ args: [, compiled, escape] }: Invoke): string | undefined {
  const pattern = compiled.args.at(0);
  if (escape || pattern?.kind !== 'constant' || !hasPlainOrder(pattern.type)) return undefined;
  return typeof pattern.value === 'string' ? /^[^%_\\]+/.exec(pattern.value)?.[0] : undefined;
}

function startsWith(operand: Bound, prefix: Value | undefined, paths: ColumnPaths): Predicate | undefined {
  const path = operand.type.kind === 'string' ? pathOf(operand, paths) : undefined;
  return path && typeof prefix === 'string' && isScalar(prefix)
    ? { ...path, operator: 'startsWith', value: prefix }
    : undefined;
}

function ofComparison({ name, args }: Invoke, isNegated: boolean, paths: ColumnPaths): Predicate | undefined {
  // `<=>` is `=` where it is true, but its negation also lets in NULL.
  const written = COMPARISONS.get(name === '<=>' && !isNegated ? '=' : name);
  if (!written || args.length !== 2 || !args.some(({ kind }) => kind === 'constant')) return undefined;
  const isFlipped = args[0].kind === 'constant';
  const [operand, bound] = isFlipped ? args.toReversed() : args;
  const { type, value } = bound as Constant;
  if (!isScalar(value) || !hasPlainOrder(type) || !sameType(type, operand.type)) return undefined;
  const operator = isFlipped ? written.mirrored : written.own;
  const operators = isNegated ? (COMPARISONS.get(operator)?.opposite ?? []) : [operator];
  return anyOf(operators.map((own) => compared(operand, own, value, paths)));
}

/** @param isNegated For the rows where the condition is false, in place of those where it is true. */
export function predicateOf(condition: Bound, paths: ColumnPaths, isNegated = false): Predicate | undefined {
  if (condition.kind === 'reference') return compared(condition, '=', !isNegated, paths);
  if (condition.kind === 'and' || condition.kind === 'or') {
    const parts = condition.args.map((part) => predicateOf(part, paths, isNegated));
    return (condition.kind === 'and') === isNegated ? anyOf(parts) : allOf(parts);
  }
  // A user's function may have any name.
  if (condition.kind !== 'invoke' || condition.volatile) return undefined;
  const { name, args } = condition;
  if (name === 'not') return predicateOf(args[0], paths, !isNegated);
  if (name === 'isnull' || name === 'isnotnull') {
    const path = args[0].kind === 'reference' ? paths.get(args[0].id) : undefined;
    return path && { ...path, operator: (name === 'isnull') === isNegated ? 'isNotNull' : 'isNull' };
  }
  if (isNegated) return ofComparison(condition, true, paths);
  if (condition.among) return hasPlainOrder(args[0].type) ? among(args[0], condition.among, paths) : undefined;
  if (name === 'like') return startsWith(args[0], prefixOf(condition), paths);
  if (name === 'startswith' && args[1].kind === 'constant' && hasPlainOrder(args[1].type))
    return startsWith(args[0], args[1].value, paths);
  return ofComparison(condition, false, paths);
}
