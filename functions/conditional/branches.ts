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
 * A value that depends on a condition. Chain `.when()` and `.otherwise()` for more branches. A branch is evaluated only
 * on the rows that reach it.
 * @param condition Where this branch applies.
 * @param value The result there.
 * @param ...branches Further conditions and values in turn, and perhaps one last value for all other rows.
 * @returns The common type of the branches' values.
 * @nulls A NULL condition counts as false. A row that no branch takes gives NULL.
 * @sql CASE WHEN condition THEN value [WHEN ...] [ELSE value] END
 * @see coalesce, decode
 * @example fromColumns({ delay: [90, 25, 3] })
 *   .select(F.when(col('delay').gt(60), 'very late').when(col('delay').gt(15), 'late')) // very late; late; NULL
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
 * One of two values, as a condition says. Only that one is evaluated.
 * @param condition What decides.
 * @param whenTrue The result where it is true.
 * @param whenFalse The result elsewhere.
 * @returns The common type of the two results.
 * @nulls A NULL condition counts as false.
 * @example fromColumns({ delay: [40, 3, null] })
 *   .select(F.if(col('delay').gt(15), lit('late'), lit('fine'))) // late; fine; fine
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
