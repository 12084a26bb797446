// Picks the common type and the kernel of a comparison.
import { notOrderable } from '../../lib/errors/arguments.js';
import type { Kernel } from '../../lib/plan/function.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { comparatorFor, isOwnKey } from '../../lib/values/ordering.js';
import { layoutOf } from '../../lib/vector/vector.js';
import { ANY, BOOLEAN, type Call, type DataType, type Exact, type Value, orNull, scalar } from '../define/index.js';
import type { Fluent } from '../typing/fluent.js';
import { infix } from './bind-arithmetic.js';
import { comparisonType } from './operands.js';

type Relation = '<' | '<=' | '>' | '>=';

const OF_EXACTS = {
  '<': (left: Exact, right: Exact) => left < right,
  '<=': (left: Exact, right: Exact) => left <= right,
  '>': (left: Exact, right: Exact) => left > right,
  '>=': (left: Exact, right: Exact) => left >= right,
};

/** NaN is above all else, and equal to itself. */
const OF_DOUBLES = {
  '<': (left: number, right: number) => left < right || (right !== right && left === left),
  '<=': (left: number, right: number) => left <= right || right !== right,
  '>': (left: number, right: number) => left > right || (left !== left && right === right),
  '>=': (left: number, right: number) => left >= right || left !== left,
};

const isFloating = ({ kind }: DataType): boolean => kind === 'double' || kind === 'float';

export function equalityFor(type: DataType): (left: Value, right: Value) => boolean {
  if (isFloating(type)) return (left, right) => left === right || (left !== left && right !== right);
  if (isOwnKey(type)) return (left, right) => left === right;
  const compare = comparatorFor(type);
  return (left, right) => compare(left, right) === 0;
}

function kernelFor(operator: Relation | '=' | '<=>', type: DataType): Kernel {
  if (!isOrderable(type)) throw notOrderable(operator, type);
  if (operator === '=' || operator === '<=>') {
    const equal = equalityFor(type);
    return operator === '='
      ? equal
      : (left: Value, right: Value) => (left === null || right === null ? left === right : equal(left, right));
  }
  if (isFloating(type)) return OF_DOUBLES[operator];
  const holds = OF_EXACTS[operator];
  if (layoutOf(type) !== 'boxed') return holds;
  const compare = comparatorFor(type);
  return (left: Value, right: Value) => holds(compare(left, right), 0);
}

export function comparison(
  operator: Relation | '=' | '<=>',
): Fluent<readonly [typeof ANY, typeof ANY], undefined, typeof BOOLEAN> {
  const operand = operator === '<=>' ? orNull(ANY) : ANY;
  return scalar({
    args: [operand as typeof ANY, operand as typeof ANY],
    coerce: (call: Call) => Array<DataType>(2).fill(comparisonType(call)),
    returns: BOOLEAN,
    nullable: ({ args }) => operator !== '<=>' && args.some((arg) => arg.nullable),
    display: infix(operator),
    prepare: ({ types }) => kernelFor(operator, types[0]),
  });
}
