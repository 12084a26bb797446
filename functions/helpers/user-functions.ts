import { stringArgument } from '../../lib/js/arguments.js';
import type { DataType } from '../../lib/types/data-type.js';
import { Column } from '../column.js';
import { columnOrName } from '../inputs.js';
import type { JsOfDdl } from '../typing/ddl.js';
import type { LiteralValue } from '../typing/js-values.js';
import type { NamesIn } from '../typing/operands.js';
import {
  type Aggregator,
  type UserFunction,
  aggregateDefinition,
  definitionOf,
  userFunction,
} from '../user/user-function.js';

/**
 * Makes a function over Columns of the JS function `compute`, whose result has the type `returnType`, STRING by
 * default. It is called for each row with values as `collect()` gives them, NULLs included.
 * @example range(3).select(F.udf((n) => n * n, 'int')('id')) // ours: 0; 1; 4
 */
export function udf<const Type extends string | DataType = 'string'>(
  compute: (...values: never[]) => unknown,
  returnType?: Type,
): UserFunction<JsOfDdl<Type>> {
  const definition = definitionOf(compute, returnType);
  return userFunction(compute.name || 'udf', definition);
}

/**
 * Makes an aggregate function of `aggregator`, whose result has the type `returnType`. It also works over a window.
 * @example range(1, 5).agg(F.udaf({ zero: () => 1, reduce: (all, n) => all * n }, 'bigint')('id')) // ours: 24
 */
export function udaf<State, const Type extends string | DataType>(
  aggregator: Aggregator<State>,
  returnType: Type,
): UserFunction<JsOfDdl<Type>> {
  return userFunction('udaf', aggregateDefinition(aggregator, returnType));
}

/**
 * Calls the function that SQL knows as `name`, built in or registered, with some `columns`.
 * @example range(2).select(F.call_function('greatest', 'id', F.lit(1))) // 1; 1
 */
export function call_function<const Given extends readonly LiteralValue[]>(
  name: string,
  ...columns: Given
): Column<string, NamesIn<Given[number]>> {
  return new Column({ kind: 'call', name: stringArgument(name, "A function's name"), args: columns.map(columnOrName) });
}

/**
 * The same as {@link call_function}.
 * @example range(2).select(F.call_udf('negative', 'id')) // 0; -1
 */
export const call_udf = call_function;

/**
 * The same as {@link call_function}.
 * @example range(2).select(F.callUDF('negative', 'id')) // ours: 0; -1
 */
export const callUDF = call_function;
