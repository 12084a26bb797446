import { stringArgument } from '../../lib/js/arguments.js';
import type { DataType } from '../../lib/types/data-type.js';
import { Column } from '../column.js';
import { columnOrLiteral, namedColumn } from '../inputs.js';
import type { JsOfDdl } from '../typing/ddl.js';
import type { LiteralValue } from '../typing/js-values.js';
import type { OutputName } from '../typing/names.js';
import type { NamesInValue, NullWith, RuleOfName, RuleOfValue } from '../typing/operands.js';
import type { Fixed } from '../typing/rules.js';

/**
 * The column of a given name.
 * @param name The name. Dots reach into structs and past a table's alias, backquotes protect a name that has dots of
 *   its own, and `*` stands for all columns.
 * @returns The column's own type.
 * @sql name
 * @example fromColumns({ ship: [{ town: 'Oslo', zip: 150 }] }).select(F.col('ship.town')) // Oslo
 * @example sql`SELECT ship.town FROM (SELECT named_struct('town', 'Oslo') AS ship)` // Oslo
 */
export function col<const Path extends string>(name: Path): Column<OutputName<Path>, Path, RuleOfName<Path>> {
  return new Column(namedColumn(stringArgument(name, "A column's name")));
}

/**
 * The same as {@link col}.
 * @example fromColumns({ ship: [{ town: 'Oslo', zip: 150 }] }).select(F.column('ship.town')) // Oslo
 * @example sql`SELECT ship.town FROM (SELECT named_struct('town', 'Oslo') AS ship)` // Oslo
 */
export const column = col;

/**
 * A JS value as a constant. It makes text of a string that would otherwise name a column.
 * @param value An integer is INT if it fits and else BIGINT, an array is an ARRAY, a Map is a MAP, and an object is a
 *   STRUCT. A Column is given back as it is.
 * @returns The type that the value implies.
 * @sql 'text', 42, DATE '2031-08-17'
 * @example range(1).select(F.lit('tea'), F.lit([1, 2])) // (tea, [1, 2])
 * @example sql`SELECT 'tea', array(1, 2)` // (tea, [1, 2])
 */
export function lit<const Value extends LiteralValue>(
  value: Value,
): Value extends Column ? Value : Column<string, never, RuleOfValue<Value>> {
  return new Column(columnOrLiteral(value)) as never;
}

/**
 * A JS value as a constant of a given type, which an empty collection or a NULL cannot show.
 * @param value The value, as {@link lit} takes it.
 * @param [type] DDL text or a data type: by default the one that the value implies.
 * @returns `type`.
 * @sql CAST(value AS type)
 * @example range(1).select(F.typedLit([1, 2], 'array<double>')) // ours: [1.0, 2.0]
 * @example sql`SELECT CAST(array(1, 2) AS ARRAY<DOUBLE>)` // [1.0, 2.0]
 */
export function typedLit<const Value extends LiteralValue, const Type extends string | DataType = never>(
  value: Value,
  type?: Type,
): Column<
  string,
  NamesInValue<Value>,
  [Type] extends [never] ? RuleOfValue<Value> : Fixed<JsOfDdl<Type>> | NullWith<RuleOfValue<Value>>
> {
  const constant = new Column(columnOrLiteral(value));
  return (type === undefined ? constant : constant.cast(type)) as never;
}

/**
 * The expression that SQL text spells.
 * @param sql One expression, which may end in an alias.
 * @returns The expression's own type.
 * @sql expression [AS alias]
 * @example range(2).select(F.expr('id * 3 AS tripled')) // 0; 3
 * @example sql`SELECT id * 3 AS tripled FROM range(2)` // 0; 3
 */
export function expr(sql: string): Column<string, never> {
  return new Column({ kind: 'sqlText', sql: stringArgument(sql, 'The argument of expr()') });
}
