// The casts that bring the two operands of an operator together.
import { operandsDiffer } from '../../lib/errors/numeric.js';
import type { Bound, Constant } from '../../lib/plan/bound.js';
import { literalText } from '../../lib/plan/literal-text.js';
import type { Settings } from '../../lib/settings.js';
import { textReadAs, tightestType, widerWithoutText } from '../../lib/types/coercion.js';
import { decimalFor } from '../../lib/types/decimals.js';
import { innerTypes, isDatetime, isIntegral, isNumeric } from '../../lib/types/predicates.js';
import { type Call, DOUBLE, type DataType, DecimalType, STRING, sameShape } from '../define/index.js';

/** Whether a value other than NULL was written as it is, with no cast or call around it. */
export function isLiteral(operand: Bound): operand is Constant {
  return (
    operand.kind === 'constant' && operand.value !== null && operand.text === literalText(operand.type, operand.value)
  );
}

/** An exact operand's decimal type. An integer literal has only the digits that it needs. */
function decimalOf(operand: Bound, settings: Settings): DecimalType | undefined {
  const { type } = operand;
  if (type.kind === 'decimal') return type;
  if (!isIntegral(type)) return undefined;
  const literal =
    isLiteral(operand) && type.kind !== 'tinyint' && settings.flag('spark.sql.legacy.literal.pickMinimumPrecision');
  return literal ? new DecimalType(operand.text.replace('-', '').length, 0) : decimalFor(type);
}

/** The type of the operand that is not text, if exactly one is. */
function besideText([left, right]: readonly DataType[]): DataType | undefined {
  if ((left.kind === 'string') === (right.kind === 'string')) return undefined;
  const other = left.kind === 'string' ? right : left;
  return other.kind === 'void' ? undefined : other;
}

/** For arithmetic and bitwise operators. Two decimals keep their own types, and otherwise both get one. */
export function operandTypes({ name, args, types: given, settings }: Call): DataType[] {
  const { ansi } = settings;
  const other = besideText(given);
  const textType = ansi ? other && textReadAs(other) : DOUBLE;
  const types = given.map((type) => (type.kind === 'string' || (ansi && other) ? (textType ?? type) : type));
  if (types.some(({ kind }) => kind === 'decimal')) {
    const [left, right] = types.map((type, index) =>
      type === args[index].type ? decimalOf(args[index], settings) : undefined,
    );
    if (left && right) return [left, right];
  }
  const common = widerWithoutText(types[0], types[1], ansi);
  if (!common) throw operandsDiffer(name, given[0], given[1]);
  return [common, common];
}

export function comparisonType(name: string, args: readonly Bound[], settings: Settings): DataType {
  const { ansi } = settings;
  const types = args.map((arg) => arg.type);
  const [left, right] = types;
  const other = besideText(types);
  let common: DataType | undefined;
  const isEquality = ['=', '<=>'].includes(name);
  const mayBeText = other && isDatetime(other) && !(isEquality && other.kind === 'timestamp');
  if (mayBeText && !ansi && settings.flag('spark.sql.legacy.typeCoercion.datetimeToString.enabled')) {
    common = STRING;
  } else if (other) {
    const legacy =
      other.kind === 'decimal'
        ? DOUBLE
        : innerTypes(other).length === 0 && !/interval/i.test(other.kind)
          ? other
          : undefined;
    common = ansi ? textReadAs(other) : legacy;
  } else if (isNumeric(left) && isNumeric(right)) {
    const [first, second] = types.some(({ kind }) => kind === 'decimal')
      ? args.map((arg) => decimalOf(arg, settings) ?? arg.type)
      : types;
    common = widerWithoutText(first, second, ansi);
  } else if (!ansi && isEquality && types.some(({ kind }) => kind === 'boolean')) common = types.find(isNumeric);
  common ??= tightestType(left, right, ansi) ?? (sameShape(left, right) ? left : undefined);
  if (!common) throw operandsDiffer(name, left, right);
  return common;
}
