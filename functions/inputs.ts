// Turns what users pass to the fluent API into expressions and types.
import { wrongArgument } from '../lib/errors/api.js';
import { failingHere } from '../lib/errors/call-trace.js';
import { flattened } from '../lib/js/arguments.js';
import { literalExpression } from '../lib/js/literal.js';
import { type Cast, type Expression, type SortOrder, sortOrderOf } from '../lib/plan/expression.js';
import type { Relation } from '../lib/plan/relation.js';
import type { Settings } from '../lib/settings.js';
import { parseColumnPath, parseSchema, parseTypeOrSchema } from '../lib/sql/parse.js';
import { BaseType, type DataType, StructType } from '../lib/types/data-type.js';
import { ColumnBase } from './column-base.js';

const PLAIN_NAME = /^[^.`]+$/;

/** A column, a path of fields or a star, as `col()` reads it. */
export function namedColumn(name: string, frame?: Relation): Expression {
  if (name === '*') return { kind: 'star', target: [], frame };
  if (name.endsWith('.*')) return { kind: 'star', target: parseColumnPath(name.slice(0, -2)), frame };
  return { kind: 'attribute', parts: PLAIN_NAME.test(name) ? [name] : parseColumnPath(name), frame };
}

/** A Column's expression. Anything else, a string too, is a literal. */
export function columnOrLiteral(value: unknown): Expression {
  return literalExpression(value, (part) => (part instanceof ColumnBase ? part.expression : undefined));
}

/** A Column's expression. A string names a column, and anything else is a literal. */
export function columnOrName(value: unknown): Expression {
  return typeof value === 'string' ? namedColumn(value) : columnOrLiteral(value);
}

/** Columns and names, given one by one or in arrays. With `positions`, integers too. */
export function columnList(values: readonly unknown[], method: string, positions = false): Expression[] {
  return flattened(values).map((value) => {
    if (typeof value === 'string' || value instanceof ColumnBase) return columnOrName(value);
    if (positions && Number.isInteger(value)) return columnOrLiteral(value);
    throw wrongArgument(`Each argument of ${method}()`, "a Column or a column's name", value);
  });
}

export function sortOrders(values: readonly unknown[], method: string): SortOrder[] {
  return columnList(values, method).map(sortOrderOf);
}

/** A data type, or its DDL text. */
export function typeArgument(value: unknown, settings?: Settings): DataType {
  if (typeof value === 'string') return failingHere(() => parseTypeOrSchema(value, settings));
  if (value instanceof BaseType) return value as DataType;
  throw wrongArgument('A type', "DDL text such as 'array<int>', or one of `types`", value);
}

export function castTarget(value: unknown): Pick<Cast, 'type' | 'typeText'> {
  return { type: typeArgument(value), ...(typeof value === 'string' && { typeText: value }) };
}

/** A struct type, or its DDL text. */
export function schemaArgument(value: unknown, settings?: Settings): StructType {
  if (typeof value === 'string') return failingHere(() => parseSchema(value, settings));
  if (value instanceof StructType) return value;
  throw wrongArgument('A schema', "DDL text such as 'id INT, name STRING', or a struct type", value);
}
