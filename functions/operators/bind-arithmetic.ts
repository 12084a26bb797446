// Picks the types and the kernel of an arithmetic operator.
import { wrongOperandType } from '../../lib/errors/numeric.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import { type Operation, bindOperation, defineOperation } from '../../lib/plan/operation.js';
import { MOST_DIGITS, decimalResult } from '../../lib/types/decimals.js';
import { isIntegral, isNumeric } from '../../lib/types/predicates.js';
import type { CastMode } from '../../lib/types/casts.js';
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

/** The operands, in the types that the operator works on. */
function operandsFor(operator: Operator, call: Call, mode: CastMode): Bound[] {
  const common = operandTypes({ ...call, name: operator });
  const args = call.args.map((arg, index) =>
    castTo(arg, common[index], call.settings, mode === 'try' && !call.settings.ansi ? 'legacy' : mode),
  );
  const [type] = common;
  const allAs = (wanted: DataType): Bound[] => args.map((arg) => castTo(arg, wanted, call.settings));
  if (type.kind === 'void') return allAs(operator === 'div' ? BIGINT : DOUBLE);
  if (operator === 'div' ? !isIntegral(type) && type.kind !== 'decimal' : !isNumeric(type)) {
    throw wrongOperandType(operator, operator === 'div' ? 'integers, decimals or intervals' : 'numbers', type);
  }
  if (operator === '/' && (type.kind !== 'decimal' || call.types[0].kind === 'void')) return allAs(DOUBLE);
  return operator === 'div' && type.kind !== 'decimal' ? allAs(BIGINT) : args;
}

const NULL_ON_ERROR = defineOperation('null on error', (operation: Operation<Kernel>) =>
  nullOnError(bindOperation(operation)),
);
const ON_DECIMALS = defineOperation('decimal arithmetic', decimalOperation);
const ON_INTEGERS = defineOperation('integer arithmetic', integerOperation);
const ON_DOUBLES = defineOperation('double arithmetic', doubleOperation);

/** Makes every failure in an expression a NULL, as the `try_` functions do unless both operands are numbers. */
function tolerant(node: Bound): Bound {
  if (node.kind !== 'invoke') return node;
  const changes = { name: `try ${node.name}`, nullable: true, symmetry: undefined, needsGuard: false };
  return { ...node, ...changes, args: node.args.map(tolerant), operation: NULL_ON_ERROR(node.operation) };
}

export function bindArithmetic(operator: Operator, call: Call): Bound {
  return temporal(operator, call) ?? bindNumeric(operator, call, call.settings.ansi ? 'ansi' : 'legacy');
}

/** Overflow and division by zero give NULL. */
export function bindTry(operator: Operator, call: Call): Bound {
  if (call.types.every(isNumeric)) return bindNumeric(operator, call, 'try');
  const checked = temporal(operator, { ...call, settings: call.settings.with('spark.sql.ansi.enabled', 'true') });
  return checked ? tolerant(checked) : bindNumeric(operator, { ...call, args: call.args.map(tolerant) }, 'try');
}

function temporal(operator: Operator, call: Call): Bound | undefined {
  return operator === '%' || operator === 'pmod' ? undefined : bindTemporal(operator, call);
}

/** Whether an operand is a constant other than zero, perhaps widened. */
function isNonZero(operand: Bound): boolean {
  if (operand.kind === 'constant') return Number(operand.value) !== 0;
  const widens =
    operand.kind === 'invoke' && operand.name === 'cast' && operand.cannotFail && isIntegral(operand.args[0].type);
  return widens === true && isNonZero(operand.args[0]);
}

/** Whether every pair of values has a result. A decimal type that is not cut to the most digits has room for any. */
function isTotal(operator: Operator, type: DataType, right: Bound): boolean {
  if (operator === 'pmod' || (!['+', '-', '*'].includes(operator) && !isNonZero(right))) return false;
  if (type.kind === 'decimal') return type.precision < MOST_DIGITS;
  return !isIntegral(type) || operator === '%';
}

function bindNumeric(operator: Operator, call: Call, mode: CastMode): Bound {
  const lenient = mode === 'try';
  const args = operandsFor(operator, call, mode);
  const types = args.map((arg) => arg.type);
  let [type] = types;
  let operation: Operation<Kernel>;
  if (type.kind === 'decimal') {
    const allowLoss = call.settings.flag('spark.sql.decimalOperations.allowPrecisionLoss');
    const result = decimalResult(operator, type, types[1] as DecimalType, allowLoss);
    operation = ON_DECIMALS(operator, types as DecimalType[], result, mode);
    type = operator === 'div' ? BIGINT : result;
  } else
    operation = isIntegral(type)
      ? ON_INTEGERS(operator, type, mode)
      : ON_DOUBLES(operator, type.kind === 'float', mode);
  const mayGiveNull = lenient || !['+', '-', '*'].includes(operator) || (type.kind === 'decimal' && mode !== 'ansi');
  return invoke(lenient ? `try ${operator}` : operator, type, args, operation, {
    symmetry:
      operator === '+' || operator === '*' ? { family: `${mode} ${operator}`, operands: 'associate' } : undefined,
    cannotFail: isTotal(operator, type, args[1]),
    needsGuard: !lenient && (operator === '/' || operator === 'div') && !isNonZero(args[1]),
    text: infix(operator)(call.args.map((arg) => arg.text)),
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
