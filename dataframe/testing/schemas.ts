// Says where two schemas differ.
import { excerpt, quoteName } from '../../lib/errors/text.js';
import type { DataType, StructField, StructType } from '../../lib/types/data-type.js';
import { innerTypes, sameType } from '../../lib/types/predicates.js';
import { ddlText } from '../../lib/types/type-text.js';

export interface SchemaRules {
  readonly ignoreNullable: boolean;
  readonly ignoreColumnOrder: boolean;
  readonly ignoreColumnName: boolean;
  readonly ignoreColumnType: boolean;
}

export function inComparedOrder<Named extends { readonly name: string }>(
  columns: readonly Named[],
  { ignoreColumnOrder }: SchemaRules,
): readonly Named[] {
  return ignoreColumnOrder ? columns.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name)) : columns;
}

/** Whether each place inside a type may hold NULL. */
function nullability(type: DataType): boolean[] {
  const inner = innerTypes(type).flatMap(nullability);
  if (type.kind === 'array') return [type.containsNull, ...inner];
  if (type.kind === 'map') return [type.valueContainsNull, ...inner];
  return type.kind === 'struct' ? [...type.fields.map(({ nullable }) => nullable), ...inner] : inner;
}

function fieldText(field: StructField | undefined): string {
  if (!field) return 'missing';
  return `${quoteName(field.name)} ${excerpt(ddlText(field.dataType))}${field.nullable ? '' : ' NOT NULL'}`;
}

function differenceOf(actual: StructField, expected: StructField, rules: SchemaRules): string | undefined {
  if (!rules.ignoreColumnName && actual.name !== expected.name) return 'name';
  if (rules.ignoreColumnType) return undefined;
  if (!sameType(actual.dataType, expected.dataType)) return 'type';
  const nulls = ({ nullable, dataType }: StructField): string => [nullable, ...nullability(dataType)].join();
  return rules.ignoreNullable || nulls(actual) === nulls(expected) ? undefined : 'nullability';
}

export function schemaDifferences(actual: StructType, expected: StructType, rules: SchemaRules): string[] {
  const [found, wanted] = [actual, expected].map(({ fields }) => inComparedOrder(fields, rules));
  return Array.from({ length: Math.max(found.length, wanted.length) }).flatMap((_, at) => {
    const difference = found[at] && wanted[at] ? differenceOf(found[at], wanted[at], rules) : 'presence';
    if (!difference) return [];
    return `Column ${at + 1} is ${fieldText(found[at])}, expected ${fieldText(wanted[at])} (${difference}).`;
  });
}
