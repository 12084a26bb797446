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
 * Makes a function over Columns of a JS function. SQL can call it once it is registered.
 * @param compute It is called for each row, with values as `collect()` gives them.
 * @param [returnType] The type of its result, as DDL text or a data type: by default STRING.
 * @returns A function that takes Columns or names, and gives a Column of `returnType`.
 * @nulls `compute` is called with NULLs too, as `null`.
 * @sql registeredName(arguments...)
 * @example const spark = new Session();
 *   spark.udf.register('square', F.udf((n) => n * n, 'int'));
 *   spark.sql`SELECT square(7)` // ours: 49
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
 * Makes an aggregate function of JS functions. It also works over a window, and in SQL once it is registered.
 * @param aggregator `zero` gives the state of an empty group, `reduce` adds a row to it, and `finish`, if given, makes
 *   the result.
 * @param returnType The type of the result, as DDL text or a data type.
 * @returns A function that takes Columns or names, and gives a Column of `returnType`.
 * @sql registeredName(arguments...)
 * @example range(1, 5).agg(F.udaf({ zero: () => 1, reduce: (all, n) => all * n }, 'bigint')('id')) // ours: 24
 * @example const spark = new Session();
 *   spark.udf.register('digits', F.udaf({ zero: () => '', reduce: (all, n) => all + n }, 'string'));
 *   spark.sql`SELECT digits(id) FROM range(4)` // ours: 0123
 */
export function udaf<State, const Type extends string | DataType>(
  aggregator: Aggregator<State>,
  returnType: Type,
): UserFunction<JsOfDdl<Type>> {
  return userFunction('udaf', aggregateDefinition(aggregator, returnType));
}

/**
 * Calls a function by the name that SQL knows it under.
 * @param name The name of a built-in or a registered function.
 * @param ...columns Its arguments.
 * @returns The type that the function gives.
 * @sql name(columns...)
 * @example range(2).select(F.call_function('greatest', 'id', F.lit(1))) // 1; 1
 * @example sql`SELECT greatest(id, 1) FROM range(2)` // 1; 1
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
 * @example sql`SELECT negative(id) FROM range(2)` // 0; -1
 */
export const call_udf = call_function;

/**
 * The same as {@link call_function}.
 * @example range(2).select(F.callUDF('negative', 'id')) // ours: 0; -1
 * @example sql`SELECT negative(id) FROM range(2)` // 0; -1
 */
export const callUDF = call_function;
