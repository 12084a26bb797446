// The frame of a window.
import { typeMismatch } from '../../errors/arguments.js';
import { excerpt } from '../../errors/text.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { castTo, invoke } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Bound, BoundBoundary, BoundFrame, BoundOrder } from '../../plan/bound.js';
import type { FrameBoundary, WindowFrame } from '../../plan/expression.js';
import { defineOperation } from '../../plan/operation.js';
import type { DataType } from '../../types/data-type.js';
import { isIntegral, isNumeric } from '../../types/predicates.js';
import { sqlName } from '../../types/type-text.js';
import { add, subtract } from '../../values/exact.js';
import { comparatorFor } from '../../values/ordering.js';
import { type Namespace, resolve } from '../context.js';
import { applyBuiltIn } from './calls.js';

export interface ResolvedFrame {
  readonly bound: BoundFrame;
  readonly text: string;
}

type Edge = Extract<FrameBoundary, string> | Bound;

const EDGE_TEXT = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  currentRow: 'CURRENT ROW',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

export function resolveFrame(
  given: WindowFrame | undefined,
  orderBy: readonly BoundOrder[],
  names: Namespace,
): ResolvedFrame {
  const ordered = orderBy.length > 0;
  const { unit, lower, upper }: WindowFrame = given ?? {
    unit: ordered ? 'range' : 'rows',
    lower: 'unboundedPreceding',
    upper: ordered ? 'currentRow' : 'unboundedFollowing',
  };
  if (lower === 'unboundedFollowing' || upper === 'unboundedPreceding') {
    throw typeMismatch('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', 'The frame ends before it starts.');
  }
  const [start, end] = [lower, upper].map((edge): Edge =>
    typeof edge === 'string' ? edge : offsetOf(edge, unit, orderBy, names),
  );
  if (typeof start !== 'string' && typeof end !== 'string') checkOffsets(start, end);
  if (unit === 'range' && !ordered && (start !== 'unboundedPreceding' || end !== 'unboundedFollowing')) {
    throw typeMismatch('RANGE_FRAME_WITHOUT_ORDER', 'A RANGE frame needs a window with an order.');
  }
  const boundaryOf = (edge: Edge): BoundBoundary => {
    if (edge === 'currentRow') return unit === 'rows' ? 0 : 'peers';
    if (typeof edge === 'string') return 'unbounded';
    return unit === 'rows' ? Number(evaluateConstant(edge)) : shiftedKey(orderBy[0], edge, names);
  };
  const textOf = (edge: FrameBoundary, offset: Edge): string => {
    if (typeof edge === 'string') return EDGE_TEXT[edge];
    const preceding = edge.kind === 'call' && edge.name === 'negative';
    const cast = typeof offset !== 'string' && offset.kind === 'invoke' && offset.name === 'cast';
    if (preceding && cast) return `(- ${resolve(edge.args[0], names).text}) FOLLOWING`;
    return preceding ? `${resolve(edge.args[0], names).text} PRECEDING` : `${resolve(edge, names).text} FOLLOWING`;
  };
  return {
    bound: { lower: boundaryOf(start), upper: boundaryOf(end) },
    text: `${unit.toUpperCase()} BETWEEN ${textOf(lower, start)} AND ${textOf(upper, end)}`,
  };
}

function offsetOf(
  edge: Exclude<FrameBoundary, string>,
  unit: WindowFrame['unit'],
  orderBy: readonly BoundOrder[],
  names: Namespace,
): Bound {
  const offset = resolve(edge, names);
  if (!isFoldable(offset) || evaluateConstant(offset) === null) {
    throw typeMismatch(
      'SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE',
      `The frame's offset ${excerpt(offset.text)} is no constant.`,
    );
  }
  if (unit === 'rows') {
    if (isIntegral(offset.type) && Math.abs(Number(evaluateConstant(offset))) <= 2 ** 31) return offset;
    throw typeMismatch('SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE', 'The offset of a ROWS frame must be an INT.');
  }
  if (orderBy.length !== 1) {
    const form = orderBy.length === 0 ? 'RANGE_FRAME_WITHOUT_ORDER' : 'RANGE_FRAME_MULTI_ORDER';
    throw typeMismatch(form, 'A RANGE frame with an offset needs exactly one sort key.');
  }
  const { type } = orderBy[0].key;
  if (isNumeric(type) && (isNumeric(offset.type) || offset.type.kind === 'string')) {
    return castTo(offset, type, names.context.settings);
  }
  if (canShift(type, offset.type)) return offset;
  throw typeMismatch(
    'RANGE_FRAME_INVALID_TYPE',
    `A key of ${sqlName(type)} cannot take an offset of ${sqlName(offset.type)}.`,
  );
}

function canShift(key: DataType, offset: DataType): boolean {
  if (key.kind === 'timestamp' || key.kind === 'timestamp_ntz') {
    return ['yearMonthInterval', 'dayTimeInterval', 'interval'].includes(offset.kind);
  }
  if (key.kind !== 'date') return key.kind === offset.kind && key.kind.endsWith('Interval');
  return (
    offset.kind === 'int' ||
    offset.kind === 'yearMonthInterval' ||
    (offset.kind === 'dayTimeInterval' && offset.end === 'day')
  );
}

function checkOffsets(start: Bound, end: Bound): void {
  const bothIntegral = isIntegral(start.type) && isIntegral(end.type);
  if (start.type.kind !== end.type.kind && !bothIntegral) {
    throw typeMismatch('SPECIFIED_WINDOW_FRAME_DIFF_TYPES', "The frame's two offsets differ in type.");
  }
  if (start.type.kind !== 'interval' && comparatorFor(start.type)(evaluateConstant(start), evaluateConstant(end)) > 0) {
    throw typeMismatch('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', 'The frame ends before it starts.');
  }
}

const UNCHECKED_SHIFT = defineOperation('unchecked shift', (isUp: boolean) => (isUp ? add : subtract));

function shiftedKey({ key, ascending }: BoundOrder, offset: Bound, names: Namespace): Bound {
  const operator = ascending ? '+' : '-';
  // The edge is only compared, so it may have more digits than the key's type holds.
  if (key.type.kind === 'decimal')
    return invoke(`unchecked ${operator}`, key.type, [key, offset], UNCHECKED_SHIFT(ascending));
  return castTo(applyBuiltIn(operator, [key, offset], names), key.type, names.context.settings);
}
