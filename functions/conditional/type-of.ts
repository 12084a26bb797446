import { constant } from '../../lib/plan/bound-nodes.js';
import { ANY, STRING, rewrite } from '../define/index.js';

/**
 * The name of a value's type. The value is not evaluated.
 * @param value Any value.
 * @nulls A NULL has a type too, so the result is never NULL.
 * @example fromColumns({ sizes: [[38, 40]] }).select(F.typeof('sizes')) // array<bigint>
 * @example sql`SELECT typeof(1.50 * 2)` // decimal(5,2)
 */
const typeOf = rewrite({
  args: [ANY],
  returns: STRING,
  nullable: false,
  into: (_, { types: [type] }) => constant(STRING, type.simpleString()),
});

export { typeOf as typeof };
