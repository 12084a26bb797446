import { stringArgument } from '../../lib/js/arguments.js';
import type { DataType } from '../../lib/types/data-type.js';
import { Column } from '../column.js';
import { columnOrLiteral, namedColumn } from '../inputs.js';
import type { JsOfDdl } from '../typing/ddl.js';
import type { LiteralValue } from '../typing/js-values.js';
import type { OutputName } from '../typing/names.js';
import type { NamesInValue, NullWith, RuleOfValue } from '../typing/operands.js';
import type { Fixed, Reference } from '../typing/rules.js';

/**
 * The column called `name`. Dots reach into structs and past a table's alias, backquotes protect a name that has
 * dots of its own, and `*` stands for all columns.
 * @example range(2).select(F.col('id').plus(10)) // 10; 11
 */
export function col<const Path extends string>(name: Path): Column<OutputName<Path>, Path, Reference<Path>> {
  return new Column(namedColumn(stringArgument(name, "A column's name")));
}

/**
 * The same as {@link col}.
 * @example range(2).select(F.column('id')) // 0; 1
 */
export const column = col;

/**
 * `value` as a constant. An integer is INT if it fits and else BIGINT, an array is an ARRAY, a Map is a MAP, and an
 * object is a STRUCT. A Column is given back as it is.
 * @example range(1).select(F.lit('tea'), F.lit([1, 2])) // (tea, [1, 2])
 */
export function lit<const Value extends LiteralValue>(
  value: Value,
): Value extends Column ? Value : Column<string, never, RuleOfValue<Value>> {
  return new Column(columnOrLiteral(value)) as never;
}

/**
 * `value` as a constant of `type`, which an empty collection or a NULL cannot show. With no type it is {@link lit}.
 * @example range(1).select(F.typedLit([1, 2], 'array<double>')) // ours: [1.0, 2.0]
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
 * The expression that the SQL text `sql` spells. It may end in an alias.
 * @example range(2).select(F.expr('id * 3 AS tripled')) // 0; 3
 */
export function expr(sql: string): Column<string, never> {
  return new Column({ kind: 'sqlText', sql: stringArgument(sql, 'The argument of expr()') });
}
