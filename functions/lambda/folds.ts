// An array reduced to one value.
import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { sqlName } from '../../lib/types/type-text.js';
import {
  ANY,
  ARRAY,
  type Argument,
  BOOLEAN,
  type Call,
  type OrNull,
  type Value,
  computed,
  lambda,
  optional,
  orNull,
  sameShape,
  scalar,
  synonym,
} from '../define/index.js';
import { type Element, type Variable, elementVariable } from './parameters.js';

const VARIABLE = 'namedlambdavariable()';

const quantifier = {
  args: [ARRAY, lambda<[Element]>((call) => [elementVariable(call)], BOOLEAN)],
  returns: BOOLEAN,
} as const;

function decide(items: readonly Value[], test: (item: Value) => Value, decisive: boolean): boolean | null {
  let open = false;
  for (const item of items) {
    const answer = test(item);
    if (answer === decisive) return decisive;
    open ||= answer === null;
  }
  return open ? null : !decisive;
}

/**
 * Whether some element of an array passes a test.
 * @param array The array.
 * @param test Gives a condition from an element.
 * @nulls If no element passes and a test gives NULL, the result is NULL.
 * @example fromColumns({ scores: [[3, 8], [6, 7], []] })
 *   .select(F.exists('scores', (score) => score.gt(5))) // true; true; false
 * @example sql`SELECT exists(array(3, 8), x -> x > 5)` // true
 */
export const exists = scalar({
  ...quantifier,
  prepare({ settings }) {
    const ofUnknown = settings.flag('spark.sql.legacy.followThreeValuedLogicInArrayExists') ? null : false;
    return (items: readonly Value[], test: (item: Value) => Value) => decide(items, test, true) ?? ofUnknown;
  },
});

/**
 * Whether every element of an array passes a test.
 * @param array The array.
 * @param test Gives a condition from an element.
 * @nulls If no element fails and a test gives NULL, the result is NULL.
 * @example fromColumns({ scores: [[3, 8], [6, 7], []] })
 *   .select(F.forall('scores', (score) => score.gt(5))) // false; true; true
 * @example sql`SELECT forall(array(3, 8), x -> x > 5)` // false
 */
export const forall = scalar({ ...quantifier, kernel: (items, test) => decide(items, test, false) });

const stateVariable = ({ types }: Call): Variable => ({ type: types[1], nullable: true });

/**
 * Folds an array into one value, through a state that each element changes in turn.
 * @param array The array.
 * @param start The first state. Its type must be the one that `merge` gives.
 * @param merge Gives the next state from the state and an element.
 * @param [finish] Gives the result from the last state: by default the state itself.
 * @returns The type that `finish` gives, or else that of `start`.
 * @nulls A NULL array gives NULL. `merge` gets NULL elements and a NULL state as they are.
 * @example fromColumns({ prices: [[2.5, 4], []] })
 *   .select(F.aggregate('prices', lit(0).cast('double'), (total, price) => total.plus(price))) // 6.5; 0.0
 * @example sql`SELECT aggregate(array(2, 3, 4), 1, (product, x) -> product * x, product -> -product)` // -24
 */
export const aggregate = scalar({
  args: [
    ARRAY,
    orNull(ANY),
    lambda<[Argument<1>, Element]>((call) => [stateVariable(call), elementVariable(call)]),
    optional(lambda<[Argument<1>]>((call) => [stateVariable(call)])),
  ],
  check: ({ name, args, types }) => {
    if (types[2].kind !== 'void' && !sameShape(types[1], types[2]))
      throw unexpectedInputType(name, 2, sqlName(types[1]), args[2]);
  },
  returns: computed<OrNull<Argument<3>>>(({ types }) => types[3] ?? types[1]),
  nullable: ({ args }) => args[0].nullable || (args.at(3)?.nullable ?? true),
  display: ([items, start, merge, finish = `lambdafunction(${VARIABLE}, ${VARIABLE})`], { name }) =>
    `${name}(${items}, ${start}, ${merge}, ${finish})`,
  kernel: (items, start, merge, finish) => {
    let state: Value = start;
    for (const item of items) state = merge(state, item);
    return finish ? finish(state) : state;
  },
});

/**
 * Another name for {@link aggregate}.
 * @example fromColumns({ prices: [[2.5, 4], []] })
 *   .select(F.reduce('prices', lit(0).cast('double'), (total, price) => total.plus(price))) // 6.5; 0.0
 * @example sql`SELECT reduce(array('a', 'b'), '', (text, x) -> concat(x, text))` // ba
 */
export const reduce = synonym(aggregate);
