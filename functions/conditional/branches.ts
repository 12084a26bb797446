import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { constant } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import {
  ANY,
  type Argument,
  BOOLEAN,
  type Call,
  type DataType,
  type NoBranch,
  commonType,
  literal,
  rewrite,
  ruled,
} from '../define/index.js';

const isCondition = (index: number, count: number): boolean => index % 2 === 0 && index < count - 1;

function coerceBranches(call: Call): DataType[] {
  const { name, args, types } = call;
  const wrong = types.findIndex(
    ({ kind }, index) => isCondition(index, types.length) && kind !== 'boolean' && !(kind === 'void' && name === 'if'),
  );
  if (wrong >= 0) throw unexpectedInputType(name, wrong, 'BOOLEAN', args[wrong]);
  const common = commonType(
    call,
    types.filter((_, index) => !isCondition(index, types.length)),
  );
  return types.map((_, index) => (isCondition(index, types.length) ? BOOLEAN : common));
}

function branches({ args }: Call): Bound {
  const { type } = args[1];
  const complete = args.length % 2 === 1 ? args : [...args, constant(type, null)];
  const nullable = complete.some((arg, index) => !isCondition(index, complete.length) && arg.nullable);
  return { kind: 'case', type, nullable, text: '', args: complete };
}

/**
 * `value` where `condition` is true, otherwise NULL. Chain `.when()` and `.otherwise()` for more branches.
 * A branch is evaluated only on the rows that reach it.
 * @example sql`SELECT CASE WHEN 2 > 3 THEN 'high' WHEN 2 > 1 THEN 'middle' ELSE 'low' END` // middle
 */
export const when = rewrite({
  args: [ANY, literal(ANY)],
  rest: literal(ANY),
  coerce: coerceBranches,
  returns: ruled<Argument<1> | NoBranch>(),
  display: (args) => {
    const keyword = (index: number): string => (isCondition(index, args.length) ? 'WHEN' : index % 2 ? 'THEN' : 'ELSE');
    return `CASE ${args.map((arg, index) => `${keyword(index)} ${arg}`).join(' ')} END`;
  },
  into: (_, call) => branches(call),
});

/**
 * `whenTrue` where `condition` is true, otherwise `whenFalse`. Only that one is evaluated.
 * @example sql`SELECT if(1 < 2, 'yes', 'no')` // yes
 */
const ifElse = rewrite({
  args: [ANY, ANY, ANY],
  coerce: coerceBranches,
  returns: ruled<Argument<1> | Argument<2>>(),
  display: (args) => `(IF(${args.join(', ')}))`,
  into: (_, call) => branches(call),
});

export { ifElse as if };
