// Spark compares an integer with a decimal literal by rounding the literal, and column names show that.
import { constant } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { fitsLong } from '../../lib/values/exact.js';
import { rescale } from '../../lib/values/number/decimal.js';
import { BIGINT, BOOLEAN, type Exact } from '../define/index.js';
import { isLiteral } from './operands.js';

/** The operands of an inequality as two integers, or its answer if the literal is beyond all integers. */
export function withWholeBound(operator: string, args: readonly Bound[]): readonly Bound[] | Bound {
  const place = args.findIndex((arg) => arg.type.kind === 'decimal');
  const bound = args[place];
  if (place < 0 || !isIntegral(args[1 - place].type) || bound.type.kind !== 'decimal' || !isLiteral(bound)) return args;
  const [value, { scale }] = [bound.value as Exact, bound.type];
  const isUpper = operator.startsWith('<') === (place === 1);
  const [floor, ceiling] = [rescale(value, scale, 0, 'floor'), rescale(value, scale, 0, 'ceiling')];
  if (!fitsLong(floor) || !fitsLong(ceiling)) return constant(BOOLEAN, isUpper === value > 0);
  const whole = constant(BIGINT, isUpper === operator.endsWith('=') ? floor : ceiling);
  return args.map((arg) => (arg === bound ? whole : arg));
}
