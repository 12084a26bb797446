// Picks the types and the kernel of an arithmetic operator.
import { wrongOperandType } from '../../lib/errors/numeric.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import { decimalResult } from '../../lib/types/decimals.js';
import { isIntegral, isNumeric } from '../../lib/types/predicates.js';
import type { CastMode } from '../../lib/values/cast/cast.js';
import {
  type Operator,
  decimalOperation,
  doubleOperation,
  integerOperation,
} from '../../lib/values/number/arithmetic.js';
import {
  ANY,
  type Argument,
  type Arithmetic,
  BIGINT,
  type Call,
  DOUBLE,
  type DataType,
  type DecimalType,
  type OrNull,
  ruled,
} from '../define/index.js';
import { bindTemporal } from '../interval/arithmetic.js';
import { operandTypes } from './operands.js';

function typesFor(operator: Operator, call: Call): DataType[] {
  const types = operandTypes({ ...call, name: operator });
  const [type] = types;
  if (type.kind === 'decimal') return types;
  if (type.kind === 'void') return operator === 'div' ? [BIGINT, BIGINT] : [DOUBLE, DOUBLE];
  if (operator === 'div' ? !isIntegral(type) : !isNumeric(type)) {
    throw wrongOperandType(operator, operator === 'div' ? 'integers, decimals or intervals' : 'numbers', type);
  }
  return operator === '/' ? [DOUBLE, DOUBLE] : operator === 'div' ? [BIGINT, BIGINT] : types;
}

/** With `lenient`, overflow and division by zero give NULL. */
export function bindArithmetic(operator: Operator, call: Call, lenient = false): Bound {
  const temporal = operator === '%' || operator === 'pmod' ? undefined : bindTemporal(operator, call);
  if (temporal)
    return lenient && temporal.kind === 'invoke'
      ? { ...temporal, name: `try ${temporal.name}`, nullable: true, kernel: nullOnError(temporal.kernel) }
      : temporal;
  const mode: CastMode = lenient ? 'try' : call.settings.ansi ? 'ansi' : 'legacy';
  const types = typesFor(operator, call);
  const args = call.args.map((arg, index) => castTo(arg, types[index], call.settings));
  let [type] = types;
  let kernel: Kernel;
  if (type.kind === 'decimal') {
    const result = decimalResult(operator, type, types[1] as DecimalType);
    kernel = decimalOperation(operator, types as DecimalType[], result, mode);
    type = operator === 'div' ? BIGINT : result;
  } else
    kernel = isIntegral(type)
      ? integerOperation(operator, type, mode)
      : doubleOperation(operator, type.kind === 'float', mode);
  const mayGiveNull = lenient || !['+', '-', '*'].includes(operator) || (type.kind === 'decimal' && mode !== 'ansi');
  return invoke(lenient ? `try ${operator}` : operator, type, args, kernel, {
    nullable: mayGiveNull || args.some((arg) => arg.nullable),
  });
}

export const infix =
  (operator: string) =>
  ([left, right]: readonly string[]): string =>
    `(${left} ${operator} ${right})`;

export const ofTwoNumbers = {
  args: [ANY, ANY],
  returns: ruled<OrNull<Arithmetic<Argument<0> | Argument<1>>>>(),
} as const;
