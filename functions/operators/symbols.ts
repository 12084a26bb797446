// The operators that are written as symbols. The fluent API has them as methods of Column.
import { wrongOperandType } from '../../lib/errors/numeric.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import { isIntegral } from '../../lib/types/predicates.js';
import type { Operator } from '../../lib/values/number/arithmetic.js';
import { bitAnd, bitOr, bitXor } from '../../lib/values/number/integers.js';
import { bitwise_not } from '../bitwise/index.js';
import { shiftLeftBy, shiftRightBy, shiftUnsignedBy } from '../bitwise/shifts.js';
import { ANY, type Exact, INT, fixedOperation, rewrite, scalar, synonym } from '../define/index.js';
import { negative } from './arithmetic.js';
import { bindArithmetic, infix } from './bind-arithmetic.js';
import { comparison } from './bind-comparison.js';
import { operandTypes } from './operands.js';
import { not } from './predicates.js';

function arithmetic(operator: Operator): object {
  return rewrite({
    args: [ANY, ANY],
    keepsText: true,
    into: (_, call) => bindArithmetic(operator, call),
  });
}

function bitwise(operator: string, kernel: (left: Exact, right: Exact) => Exact): object {
  const operation = fixedOperation(operator, kernel);
  return rewrite({
    args: [ANY, ANY],
    display: infix(operator),
    into(_, call) {
      const [common] = operandTypes(call);
      const type = common.kind === 'void' ? INT : common;
      if (!isIntegral(type)) throw wrongOperandType(operator, 'integers', type);
      return invoke(
        operator,
        type,
        call.args.map((arg) => castTo(arg, type, call.settings)),
        operation,
        { symmetry: { family: operator, operands: 'associate' } },
      );
    },
  });
}

const [plus, minus, times, divided, modulo] = (['+', '-', '*', '/', '%'] as const).map(arithmetic);
const [equal, nullSafeEqual, less, atMost, greater, atLeast] = (['=', '<=>', '<', '<=', '>', '>='] as const).map(
  comparison,
);
const [both, either, justOne] = [bitwise('&', bitAnd), bitwise('|', bitOr), bitwise('^', bitXor)];
const doubleEqual = rewrite({ args: [ANY, ANY], display: infix('='), into: ([left, right]) => left.equalTo(right) });
const unequal = rewrite({
  args: [ANY, ANY],
  display: (args) => `(NOT ${infix('=')(args)})`,
  into: ([left, right]) => left.notEqual(right),
});
const exclamation = synonym(not);
const tilde = synonym(bitwise_not);
const [left, right, unsigned] = [shiftLeftBy, shiftRightBy, shiftUnsignedBy].map((shift, index) =>
  scalar({ ...shift, display: infix(['<<', '>>', '>>>'][index]) }),
);
const minusSign = rewrite({ args: [ANY], display: ([value]) => `(- ${value})`, into: ([value]) => negative(value) });

export { plus as '+', minus as '-', times as '*', divided as '/', modulo as '%', minusSign as 'unary -' };
export { equal as '=', doubleEqual as '==', unequal as '!=', nullSafeEqual as '<=>', exclamation as '!' };
export { less as '<', atMost as '<=', greater as '>', atLeast as '>=' };
export { both as '&', either as '|', justOne as '^', tilde as '~', left as '<<', right as '>>', unsigned as '>>>' };
