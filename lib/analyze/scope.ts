import { ambiguousColumn, unresolvedColumn } from '../errors/names.js';
import type { SparkError } from '../errors/spark-error.js';
import type { Reference } from '../plan/bound.js';
import { type Expression, analyzed } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import type { StructField } from '../types/data-type.js';
import type { Aggregation } from './lowering/aggregation.js';

/** A column as a query can name it. */
export interface Field {
  readonly name: string;
  readonly qualifier?: string;
  readonly column: Reference;
  readonly metadata?: StructField['metadata'];
  /** The column that this one continues through a union, by which `df.col()` still finds it. */
  readonly formerId?: number;
  /** A side's own copy of a USING column, which needs its qualifier. */
  readonly qualifiedOnly?: boolean;
}

/** An analyzed relation: its plan, and the names of its columns. */
export interface Scope {
  readonly plan: Plan;
  readonly fields: readonly Field[];
  /** Columns that can be named and that `*` leaves out. */
  readonly hidden: readonly Field[];
  /** The scope before a projection. The plan still carries its columns, so a sort or a filter may use them. */
  readonly earlier?: Scope;
  /** Straight after a select list: those of its fields that hold a window function. */
  readonly windowed?: readonly Field[];
  /** The grouping that the rows come from, to which a sort or a filter may add aggregates. */
  readonly aggregation?: Aggregation;
}

export function fieldOf(name: string, column: Reference, more?: Partial<Field>): Field {
  return { ...more, name, column: column.text === name ? column : { ...column, text: name } };
}

export function sameName(left: string | undefined, right: string, settings: Settings): boolean {
  return left === right || (left?.length === right.length && settings.fold(left) === settings.fold(right));
}

export function fullName({ qualifier, name }: Field): string[] {
  return qualifier === undefined ? [name] : [qualifier, name];
}

export function expressionOf(field: Field): Expression {
  return analyzed(field.column);
}

/** A field, and the parts of a name that are left to look up inside it. */
export interface Match {
  readonly field: Field;
  readonly written: string;
  readonly rest: readonly string[];
}

/** `a.b` is the column `b` of the table `a` if there is one, else the field `b` of the column `a`. */
export function matchField(fields: readonly Field[], parts: readonly string[], settings: Settings): Match | undefined {
  for (const at of parts.length > 1 ? [1, 0] : [0]) {
    const found = fields.filter(
      (field) =>
        sameName(field.name, parts[at], settings) &&
        (at === 1 ? sameName(field.qualifier, parts[0], settings) : !field.qualifiedOnly),
    );
    if (found.some(({ column }) => column.id !== found[0].column.id)) throw ambiguousColumn(parts, found.map(fullName));
    if (found.length > 0) return { field: found[0], written: parts[at], rest: parts.slice(at + 1) };
  }
  return undefined;
}

export function matchIn({ fields, hidden }: Scope, parts: readonly string[], settings: Settings): Match | undefined {
  const match = matchField(fields, parts, settings);
  // A hidden `t.k` beats the field `k` of a visible column `t`.
  return match?.rest.length === 0 ? match : (matchField(hidden, parts, settings) ?? match);
}

export function noSuchColumn(parts: readonly string[], fields: readonly Field[]): SparkError {
  return unresolvedColumn(parts, fields.map(parts.length > 1 ? fullName : ({ name }) => [name]));
}

/** The visible fields that have a whole name, dots and all. It fails if there is none. */
export function fieldsNamed(fields: readonly Field[], name: string, settings: Settings): Field[] {
  const found = fields.filter((field) => sameName(field.name, name, settings));
  if (found.length === 0) throw noSuchColumn([name], fields);
  return found;
}

/** A scope whose rows are new, so that nothing before it can be reached. */
export function freshScope(plan: Plan, fields: readonly Field[]): Scope {
  return { plan, fields, hidden: [] };
}

/** The same rows under other names. */
export function projectedScope(input: Scope, plan: Plan, fields: readonly Field[]): Scope {
  return { plan, fields, hidden: input.hidden, earlier: input, aggregation: input.aggregation };
}
