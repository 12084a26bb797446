import { misplacedBranch, wrongArgument } from '../lib/errors/api.js';
import { flattened, functionArgument, namesArgument, stringArgument } from '../lib/js/arguments.js';
import { type Expression, type FunctionCall } from '../lib/plan/expression.js';
import { expressionText } from '../lib/plan/expression-text.js';
import { parseColumnPath } from '../lib/sql/parse.js';
import { ColumnBase } from './column-base.js';
import { castTarget, columnOrLiteral } from './inputs.js';
import type {
  Calculated,
  CastTo,
  Compared,
  Connected,
  Extracted,
  Guarded,
  Guarding,
  Joined,
  KnownType,
  Named,
  Tested,
  TypeOrText,
  Unnamed,
} from './typing/column-results.js';
import type { LiteralValue } from './typing/js-values.js';
import type { ColumnOf, NamesInValue, RuleOfValue, refersTo } from './typing/operands.js';
import type { Fixed, NoBranch } from './typing/rules.js';
import { WindowSpec } from './window-spec.js';

/** A Column's type exists only in the compiler, so one that is made here fits whatever a method declares. */
function made(expression: Expression): never {
  return new Column(expression) as never;
}

function call(name: string, ...operands: unknown[]): never {
  return made({ kind: 'call', name, args: operands.map(columnOrLiteral) });
}

function ordered({ expression }: ColumnBase, ascending: boolean, nullsFirst: boolean): never {
  const child = expression.kind === 'sortOrder' ? expression.child : expression;
  return made({ kind: 'sortOrder', child, ascending, nullsFirst });
}

function branched({ expression }: ColumnBase, method: string, ...more: unknown[]): never {
  if (expression.kind !== 'call' || expression.name !== 'when' || expression.args.length % 2 === 1)
    throw misplacedBranch(method);
  return made({ ...expression, args: [...expression.args, ...more.map(columnOrLiteral)] } satisfies FunctionCall);
}

function fieldPath(name: unknown): string[] {
  return parseColumnPath(stringArgument(name, "A field's name"));
}

/**
 * An expression over the columns of a row. In its methods, a bare string is text, not a column's name.
 * Plain `Column` is the type of any Column.
 * @typeParam Name The name of its output, or `string` where Spark makes one up.
 * @typeParam Names The columns that it refers to.
 * @typeParam Rule How the JS type of its values follows from theirs.
 */
export class Column<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- It goes into the declarations, for compilers of any version.
  /** @ts-ignore The compiler cannot see through the conditional types in the methods' signatures. */
  out Name extends string = string,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- As above.
  /** @ts-ignore As above. */
  out Names extends string = string,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- As above.
  /** @ts-ignore As above. */
  out Rule = unknown,
> extends ColumnBase {
  declare readonly [refersTo]: Names;
  declare protected readonly typing?: { readonly name: Name; readonly rule: Rule };

  /**
   * The sum.
   * @example fromColumns({ x: [7, 2] }).select(col('x').plus(1)) // 8; 3
   */
  plus<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('+', this, other);
  }

  /**
   * The difference.
   * @example fromColumns({ x: [7, 2] }).select(col('x').minus(1)) // 6; 1
   */
  minus<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('-', this, other);
  }

  /**
   * The product.
   * @example fromColumns({ x: [7, 2] }).select(col('x').multiply(3)) // 21; 6
   */
  multiply<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('*', this, other);
  }

  /**
   * The quotient, which has a fraction even for two integers.
   * @example fromColumns({ x: [7, 2] }).select(col('x').divide(2)) // 3.5; 1.0
   */
  divide<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('/', this, other);
  }

  /**
   * The remainder, with this value's sign.
   * @example fromColumns({ x: [7, 2] }).select(col('x').mod(4)) // 3; 2
   */
  mod<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('%', this, other);
  }

  /**
   * The bits that are set in both.
   * @example fromColumns({ x: [7, 2] }).select(col('x').bitwiseAND(5)) // 5; 0
   */
  bitwiseAND<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('&', this, other);
  }

  /**
   * The bits that are set in either.
   * @example fromColumns({ x: [7, 2] }).select(col('x').bitwiseOR(8)) // 15; 10
   */
  bitwiseOR<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('|', this, other);
  }

  /**
   * The bits that are set in exactly one.
   * @example fromColumns({ x: [7, 2] }).select(col('x').bitwiseXOR(3)) // 4; 1
   */
  bitwiseXOR<const Other extends LiteralValue>(other: Other): Calculated<Names, Rule, Other> {
    return call('^', this, other);
  }

  /**
   * Whether the two are equal, or NULL if either is NULL.
   * @example fromColumns({ x: [7, null] }).select(col('x').equalTo(7)) // true; NULL
   */
  equalTo<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('=', this, other);
  }

  /**
   * The same as {@link equalTo}.
   * @example fromColumns({ x: [7, null] }).select(col('x').eq(7)) // true; NULL
   */
  eq<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return this.equalTo(other);
  }

  /**
   * Whether the two differ, or NULL if either is NULL.
   * @example fromColumns({ x: [7, null] }).select(col('x').notEqual(7)) // false; NULL
   */
  notEqual<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('not', this.equalTo(other));
  }

  /**
   * The same as {@link notEqual}.
   * @example fromColumns({ x: [7, null] }).select(col('x').neq(7)) // false; NULL
   */
  neq<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return this.notEqual(other);
  }

  /**
   * Whether the two are equal or both NULL. It is never NULL itself.
   * @example fromColumns({ x: [7, null] }).select(col('x').eqNullSafe(7)) // true; false
   */
  eqNullSafe<const Other extends LiteralValue>(other: Other): Tested<Names | NamesInValue<Other>> {
    return call('<=>', this, other);
  }

  /**
   * Whether this is greater.
   * @example fromColumns({ x: [7, 2] }).select(col('x').gt(2)) // true; false
   */
  gt<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('>', this, other);
  }

  /**
   * Whether this is greater or equal.
   * @example fromColumns({ x: [7, 2] }).select(col('x').geq(7)) // true; false
   */
  geq<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('>=', this, other);
  }

  /**
   * The same as {@link geq}.
   * @example fromColumns({ x: [7, 2] }).select(col('x').gte(7)) // true; false
   */
  gte<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return this.geq(other);
  }

  /**
   * Whether this is less.
   * @example fromColumns({ x: [7, 2] }).select(col('x').lt(7)) // false; true
   */
  lt<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('<', this, other);
  }

  /**
   * Whether this is less or equal.
   * @example fromColumns({ x: [7, 2] }).select(col('x').leq(2)) // false; true
   */
  leq<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('<=', this, other);
  }

  /**
   * The same as {@link leq}.
   * @example fromColumns({ x: [7, 2] }).select(col('x').lte(2)) // false; true
   */
  lte<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return this.leq(other);
  }

  /**
   * Whether both are true. False and NULL give false.
   * @example fromColumns({ a: [true, false, null] }).select(col('a').and(true)) // true; false; NULL
   */
  and<const Other extends LiteralValue, AllNames extends string = string>(
    this: ColumnOf<AllNames>,
    other: Other,
  ): Connected<AllNames, Names, Rule, Other, Guarded<Rule> | Guarded<RuleOfValue<Other>>> {
    return call('and', this, other);
  }

  /**
   * Whether either is true. True and NULL give true.
   * @example fromColumns({ a: [true, false, null] }).select(col('a').or(true)) // true; true; true
   */
  or<const Other extends LiteralValue, AllNames extends string = string>(
    this: ColumnOf<AllNames>,
    other: Other,
  ): Connected<AllNames, Names, Rule, Other> {
    return call('or', this, other);
  }

  /**
   * Whether the other text occurs in this one.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').contains('ea')) // true; false
   */
  contains<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('contains', this, other);
  }

  /**
   * Whether this text starts with the other.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').startswith('R')) // false; true
   */
  startswith<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('startswith', this, other);
  }

  /**
   * Whether this text ends with the other.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').endswith('a')) // true; false
   */
  endswith<const Other extends LiteralValue>(other: Other): Compared<Names, Rule, Other> {
    return call('endswith', this, other);
  }

  /**
   * Whether the whole text fits a pattern in which `%` is any text and `_` any one character.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').like('_ea')) // true; false
   */
  like<const Pattern extends string | Column>(pattern: Pattern): Compared<Names, Rule, Pattern> {
    return call('like', this, pattern);
  }

  /**
   * Like {@link like}, in any letter case.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').ilike('r%')) // false; true
   */
  ilike<const Pattern extends string | Column>(pattern: Pattern): Compared<Names, Rule, Pattern> {
    return call('ilike', this, pattern);
  }

  /**
   * Whether a Java regular expression matches somewhere in the text.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').rlike('^[A-Z]')) // false; true
   */
  rlike<const Pattern extends string | Column>(pattern: Pattern): Compared<Names, Rule, Pattern> {
    return call('rlike', this, pattern);
  }

  /**
   * Whether the value is NULL.
   * @example fromColumns({ x: [7, null] }).select(col('x').isNull()) // false; true
   */
  isNull(): Tested<Names> {
    return call('isnull', this);
  }

  /**
   * Whether there is a value.
   * @example fromColumns({ x: [7, null] }).select(col('x').isNotNull()) // true; false
   */
  isNotNull(): Guarding<Name, Names, Rule> {
    return call('isnotnull', this);
  }

  /**
   * Whether the value is NaN. NULL is not.
   * @example fromColumns({ x: [1.5, NaN, null] }).select(col('x').isNaN()) // false; true; false
   */
  isNaN(): Tested<Names> {
    return call('isnan', this);
  }

  /**
   * Sorts upward, with NULLs first.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').asc()) // NULL; 2; 7
   */
  asc(): Unnamed<Names, Rule> {
    return ordered(this, true, true);
  }

  /**
   * The same as {@link asc}.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').asc_nulls_first()) // NULL; 2; 7
   */
  asc_nulls_first(): Unnamed<Names, Rule> {
    return ordered(this, true, true);
  }

  /**
   * Sorts upward, with NULLs last.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').asc_nulls_last()) // 2; 7; NULL
   */
  asc_nulls_last(): Unnamed<Names, Rule> {
    return ordered(this, true, false);
  }

  /**
   * Sorts downward, with NULLs last.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').desc()) // 7; 2; NULL
   */
  desc(): Unnamed<Names, Rule> {
    return ordered(this, false, false);
  }

  /**
   * Sorts downward, with NULLs first.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').desc_nulls_first()) // NULL; 7; 2
   */
  desc_nulls_first(): Unnamed<Names, Rule> {
    return ordered(this, false, true);
  }

  /**
   * The same as {@link desc}.
   * @example fromColumns({ x: [2, null, 7] }).orderBy(col('x').desc_nulls_last()) // 7; 2; NULL
   */
  desc_nulls_last(): Unnamed<Names, Rule> {
    return ordered(this, false, false);
  }

  /**
   * The opposite truth value. NULL stays NULL.
   * @example fromColumns({ a: [true, false, null] }).select(col('a').not()) // false; true; NULL
   */
  not(): Compared<Names, Rule, never> {
    return call('not', this);
  }

  /**
   * Whether the value is from `lower` to `upper`, both included.
   * @example fromColumns({ x: [7, 2] }).select(col('x').between(1, 2)) // false; true
   */
  between<const Lower extends LiteralValue, const Upper extends LiteralValue>(
    lower: Lower,
    upper: Upper,
  ): Compared<Names, Rule, Lower | Upper> {
    return call('and', this.geq(lower), this.leq(upper));
  }

  /**
   * Whether the value is among some others, given one by one, as an array or as a Set.
   * @example fromColumns({ x: [7, 2] }).select(col('x').isin(1, 7)) // true; false
   */
  isin<const Values extends readonly LiteralValue[]>(...values: Values): Compared<Names, Rule, Joined<Values[number]>> {
    const listed = flattened(values.map((value) => (value instanceof Set ? [...value] : value)));
    return made({ kind: 'call', name: 'in', args: [this.expression, ...listed.map(columnOrLiteral)] });
  }

  /**
   * `length` characters or bytes from `start`, which counts from 1, or from the end if it is negative.
   * @example fromColumns({ s: ['tea', 'Rice'] }).select(col('s').substr(2, 2)) // ea; ic
   */
  substr<Start extends number | Column, Length extends number | Column>(
    start: Start,
    length: Length,
  ): Unnamed<Names | NamesInValue<Start | Length>, Extracted<Rule>> {
    return call('substr', this, start, length);
  }

  /**
   * An array's element, counted from 0, a map's value, or a struct's field.
   * @example fromColumns({ tags: [['new', 'sale']] }).select(col('tags').getItem(1)) // sale
   */
  getItem<const Key extends LiteralValue>(key: Key): Unnamed<Names | NamesInValue<Key>, Extracted<Rule, Key>> {
    return made({ kind: 'extract', child: this.expression, key: columnOrLiteral(key) });
  }

  /**
   * A struct's field, or that field of each struct in an array.
   * @example fromColumns({ p: [{ x: 1, y: 2 }] }).select(col('p').getField('y')) // 2
   */
  getField<const Key extends string>(name: Key): Unnamed<Names, Extracted<Rule, Key>> {
    return this.getItem(name) as never;
  }

  /**
   * The struct with a field added or replaced. `name` may be a path, such as `'geo.lat'`.
   * @example fromColumns({ p: [{ x: 1, y: 2 }] }).select(col('p').withField('z', lit(3))) // {1, 2, 3}
   */
  withField<Other extends LiteralValue>(name: string, value: Other): Unnamed<Names | NamesInValue<Other>> {
    return made({ kind: 'updateField', child: this.expression, path: fieldPath(name), value: columnOrLiteral(value) });
  }

  /**
   * The struct without some fields. Names that it does not have are ignored.
   * @example fromColumns({ p: [{ x: 1, y: 2 }] }).select(col('p').dropFields('x')) // {2}
   */
  dropFields(...names: readonly string[]): Unnamed<Names> {
    const drop = (child: Expression, name: string): Expression => ({
      kind: 'updateField',
      child,
      path: fieldPath(name),
    });
    return made(namesArgument(names).reduce(drop, this.expression));
  }

  /**
   * Names the output. A generator of several columns takes a name for each.
   * @example range(1).select(col('id').alias('key')).columns() // ["key"]
   */
  alias<const Given extends AliasArguments>(...given: Given): Named<Given, Names, Rule> {
    const last: unknown = given.at(-1);
    const options = typeof last === 'object' && !Array.isArray(last) ? (last as AliasOptions | null) : null;
    const names = namesArgument(last === undefined || options ? given.slice(0, -1) : given);
    if (names.length === 0) throw wrongArgument('An alias', 'a string', last);
    const child = this.expression.kind === 'alias' ? this.expression.child : this.expression;
    return made({ kind: 'alias', child, names, metadata: options?.metadata && { ...options.metadata } });
  }

  /**
   * The same as {@link alias}.
   * @example range(1).select(col('id').as('key')).columns() // ["key"]
   */
  as<const Given extends AliasArguments>(...given: Given): Named<Given, Names, Rule> {
    return this.alias(...given);
  }

  /**
   * The same as {@link alias}.
   * @example range(1).select(col('id').name('key')).columns() // ["key"]
   */
  name<const Given extends AliasArguments>(...given: Given): Named<Given, Names, Rule> {
    return this.alias(...given);
  }

  /**
   * The value as another type. One that does not fit fails, or with ANSI mode off mostly gives NULL.
   * @example fromColumns({ x: [2.75] }).select(col('x').cast('int')) // 2
   */
  cast<const Type extends TypeOrText>(type: KnownType<Type>): CastTo<Name, Names, Rule, Type> {
    return made({ kind: 'cast', child: this.expression, ...castTarget(type) });
  }

  /**
   * The same as {@link cast}.
   * @example fromColumns({ x: [2.75] }).select(col('x').astype('int')) // 2
   */
  astype<const Type extends TypeOrText>(type: KnownType<Type>): CastTo<Name, Names, Rule, Type> {
    return this.cast<Type>(type);
  }

  /**
   * Like {@link cast}, but a value that does not fit gives NULL.
   * @example fromColumns({ s: ['12', 'tea'] }).select(col('s').try_cast('int')) // 12; NULL
   */
  try_cast<const Type extends TypeOrText>(type: KnownType<Type>): CastTo<Name, Names, Rule | Fixed<null>, Type> {
    return made({ kind: 'cast', child: this.expression, ...castTarget(type), orNull: true });
  }

  /**
   * Adds a branch to `when`: `value` where `condition` is true and no earlier one was.
   * @example fromColumns({ x: [7, 2, 0] }).select(when(col('x').gt(5), 'big').when(col('x').gt(0), 'small')) // big; small; NULL
   */
  when<Condition extends Column | boolean, const Other extends LiteralValue>(
    condition: Condition,
    value: Other,
  ): Unnamed<Names | NamesInValue<Condition | Other>, Rule | RuleOfValue<Other>> {
    return branched(this, 'when', condition, value);
  }

  /**
   * Ends a `when` with the value for the rows that no branch took.
   * @example fromColumns({ x: [7, 2] }).select(when(col('x').gt(5), 'big').otherwise('small')) // big; small
   */
  otherwise<const Other extends LiteralValue>(
    value: Other,
  ): Unnamed<Names | NamesInValue<Other>, Exclude<Rule, NoBranch> | RuleOfValue<Other>> {
    return branched(this, 'otherwise', value);
  }

  /**
   * Computes an aggregate or a window function for each row, over a window of the rows around it.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).select(F.sum('qty').over(Window.partitionBy('shop'))) // 3; 3; 5
   */
  over<More extends string = never>(window?: WindowSpec<More>): Unnamed<Names | More, Rule> {
    if (window !== undefined && !(window instanceof WindowSpec))
      throw wrongArgument('The argument of over()', 'a window, such as Window.partitionBy(…)', window);
    return made({
      kind: 'over',
      child: this.expression,
      window: window?.definition ?? { partitionBy: [], orderBy: [] },
    });
  }

  /**
   * Marks the column, in a subquery or a lateral join, as one of the query around it.
   * @example range(3).where(range(2).toDF('n').where(col('n').eq(col('id').outer())).exists()) // 0; 1; 2
   */
  outer(): Column<Name, never> {
    return made(this.expression);
  }

  /**
   * Calls `step` with this Column, so that a function fits in a chain. Since Spark 4.1.
   * @example fromColumns({ name: [' ada '] }).select(col('name').transform(F.trim).transform(F.upper)) // ADA
   */
  transform<Result extends Column>(step: (column: Column<Name, Names, Rule>) => Result): Result {
    const result: unknown = functionArgument(step, 'The argument of transform()')(this);
    if (!(result instanceof Column)) throw wrongArgument("The result of transform()'s function", 'a Column', result);
    return result as Result;
  }

  /**
   * The expression as text.
   * @example col('qty').plus(1).toString() // ours: "Column<(qty + 1)>"
   */
  override toString(): string {
    return `Column<${expressionText(this.expression)}>`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

type AliasArguments = readonly string[] | readonly [name: string, options: AliasOptions];

/** What {@link Column.alias} takes after the name. */
export interface AliasOptions {
  /** Kept with the column in the schema. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}
