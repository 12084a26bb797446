import { userRaised } from '../../lib/errors/numeric.js';
import { BOOLEAN, STRING, VOID, exactly, literal, optional, orNull, rewrite, scalar } from '../define/index.js';
import { when } from './branches.js';

/**
 * Fails the query, under the condition USER_RAISED_EXCEPTION, when a row reaches it.
 * @param message The error's text.
 * @nulls A NULL message fails the query too.
 * @example fromColumns({ stock: [4, 0] })
 *   .select(when(col('stock').lt(0), F.raise_error('negative stock')).otherwise(col('stock'))) // 4; 0
 * @example sql`SELECT if(1 < 2, 'fine', raise_error('out of order'))` // fine
 */
export const raise_error = scalar({
  args: [orNull(literal(STRING))],
  returns: VOID,
  nullable: true,
  display: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
  kernel(message) {
    throw userRaised(message ?? 'null');
  },
});

/**
 * NULL where a condition is true. Any other row fails the query.
 * @param condition What must hold in every row.
 * @param [message] The error's text: by default one that quotes the condition.
 * @nulls A NULL condition fails.
 * @example fromColumns({ stock: [4, 0] }).select(F.assert_true(col('stock').geq(0), 'negative stock')) // NULL; NULL
 * @example sql`SELECT assert_true(2 > 1, 'out of order')` // NULL
 */
export const assert_true = rewrite({
  args: [exactly(BOOLEAN), optional(literal(STRING))],
  returns: VOID,
  display: ([condition, message = `'${condition}' is not true!`]) => `assert_true(${condition}, ${message})`,
  into: ([condition, message], { args }) =>
    when(condition, null).otherwise(raise_error(message ?? `'${args[0].text}' is not true!`)),
});
