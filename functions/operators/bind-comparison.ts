// Picks the common type and the kernel of a comparison.
import { notOrderable } from '../../lib/errors/arguments.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import { type Bound, type Symmetry } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import { checked, defineOperation } from '../../lib/plan/operation.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { comparatorFor, isOwnKey } from '../../lib/values/ordering.js';
import { layoutOf } from '../../lib/vector/vector.js';
import { shareCollation } from '../define/collations.js';
import { ANY, BOOLEAN, type Call, type DataType, type Exact, type Value, rewrite } from '../define/index.js';
import { infix } from './bind-arithmetic.js';
import { comparisonType } from './operands.js';
import { withWholeBound } from './whole-bounds.js';

type Relation = '<' | '<=' | '>' | '>=';

const OF_EXACTS = {
  '<': (left: Exact, right: Exact) => left < right,
  '<=': (left: Exact, right: Exact) => left <= right,
  '>': (left: Exact, right: Exact) => left > right,
  '>=': (left: Exact, right: Exact) => left >= right,
};

/** NaN is above all else, and equal to itself. It is tested first, so that ordinary numbers compare with no branch. */
const OF_DOUBLES = {
  '<': (left: number, right: number) => (right === right ? left < right : left === left),
  '<=': (left: number, right: number) => right !== right || left <= right,
  '>': (left: number, right: number) => (left === left ? left > right : right === right),
  '>=': (left: number, right: number) => left !== left || left >= right,
};

const isFloating = ({ kind }: DataType): boolean => kind === 'double' || kind === 'float';

function equalityFor(type: DataType): (left: Value, right: Value) => boolean {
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

const COMPARE = defineOperation('compare', kernelFor, (...details) => kernels().vectorComparison(...details));

const SYMMETRIES: Record<Relation | '=' | '<=>', Symmetry> = {
  '=': { family: '=', operands: 'commute' },
  '<=>': { family: '<=>', operands: 'commute' },
  '<': { family: '<', operands: 'ordered' },
  '<=': { family: '<=', operands: 'ordered' },
  '>': { family: '<', operands: 'reversed' },
  '>=': { family: '<=', operands: 'reversed' },
};

/** Compares two operands of one type. */
export function compared(operator: Relation | '=' | '<=>', args: readonly Bound[], type: DataType): Bound {
  return invoke(operator, BOOLEAN, args, checked(COMPARE(operator, type)), {
    text: infix(operator)(args.map((arg) => arg.text)),
    ...(operator === '<=>' && { nullable: false, takesNull: [true, true] }),
    symmetry: SYMMETRIES[operator],
    cannotFail: true,
    selective: operator === '=' || operator === '<=>',
  });
}

function bindComparison(operator: Relation | '=' | '<=>', call: Call): Bound {
  const { settings } = call;
  const shared = shareCollation(call.args, call);
  const operands = operator === '=' || operator === '<=>' ? shared : withWholeBound(operator, shared);
  if ('kind' in operands) return operands;
  const type = comparisonType(operator, operands, settings);
  return compared(
    operator,
    operands.map((arg) => castTo(arg, type, settings)),
    type,
  );
}

export function comparison(operator: Relation | '=' | '<=>'): object {
  return rewrite({
    args: [ANY, ANY],
    keepsText: true,
    into: (_, call) => bindComparison(operator, call),
  });
}
