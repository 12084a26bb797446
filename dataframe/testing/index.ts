/**
 * Assertions for tests of programs that use DataFrames. They throw a `SparkError`, so they suit any test runner.
 * @module flintframe/testing
 */
import { schemaArgument } from '../../functions/inputs.js';
import { wrongArgument } from '../../lib/errors/api.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { differentRows, differentSchema } from '../../lib/errors/testing.js';
import { booleanArgument, keywordArguments, numberArgument } from '../../lib/js/arguments.js';
import { fieldsOf, kindOf } from '../../lib/js/classify.js';
import type { StructField, StructType } from '../../lib/types/data-type.js';
import { DataFrame } from '../data-frame.js';
import type { CollectOptions } from '../results.js';
import { type Comparable, comparable, joined, labelled, nameText } from './comparable.js';
import { orderedDifferences, unorderedDifferences } from './rows.js';
import { type SchemaRules, inComparedOrder, schemaDifferences } from './schemas.js';

/** What a comparison of schemas overlooks. */
export interface SchemaEqualOptions {
  /** Whether columns, and what is nested in them, may differ in allowing NULL. `true` by default. */
  readonly ignoreNullable?: boolean;
  /** Pairs the columns by name. */
  readonly ignoreColumnOrder?: boolean;
  /** Pairs the columns by position, whatever their names. */
  readonly ignoreColumnName?: boolean;
}

/** How rows are compared. Numbers of types with fractions agree if `|actual - expected| <= atol + rtol * |expected|`. */
export interface DataFrameEqualOptions extends SchemaEqualOptions {
  /** The rows must also come in the same order. */
  readonly checkRowOrder?: boolean;
  /** The relative tolerance, `1e-5` by default. */
  readonly rtol?: number;
  /** The absolute tolerance, `1e-8` by default. */
  readonly atol?: number;
  /** Compares the values of two DataFrames as text, whatever their types. */
  readonly ignoreColumnType?: boolean;
}

const SCHEMA_OPTIONS = ['ignoreNullable', 'ignoreColumnOrder', 'ignoreColumnName'] as const;
const ROW_OPTIONS = ['checkRowOrder', 'rtol', 'atol', 'ignoreColumnType'] as const;

function rulesOf(options: Partial<Record<keyof SchemaRules, unknown>>): SchemaRules {
  const flag = (name: keyof SchemaRules, usual = false): boolean => booleanArgument(options[name] ?? usual, name);
  if (flag('ignoreColumnOrder') && flag('ignoreColumnName'))
    throw invalidArgument('With both ignoreColumnOrder and ignoreColumnName, nothing pairs the columns.');
  return {
    ignoreNullable: flag('ignoreNullable', true),
    ignoreColumnOrder: flag('ignoreColumnOrder'),
    ignoreColumnName: flag('ignoreColumnName'),
    ignoreColumnType: flag('ignoreColumnType'),
  };
}

function checkSchemas(actual: StructType, expected: StructType, rules: SchemaRules): void {
  const differences = schemaDifferences(actual, expected, rules);
  if (differences.length > 0) throw differentSchema(differences);
}

/** Fails with the condition `DIFFERENT_SCHEMA` unless two schemas, given as types or as DDL text, are the same. */
export function assertSchemaEqual(
  actual: StructType | string,
  expected: StructType | string,
  options: SchemaEqualOptions = {},
): void {
  const rules = rulesOf(keywordArguments(options, 'assertSchemaEqual', SCHEMA_OPTIONS));
  checkSchemas(schemaArgument(actual), schemaArgument(expected), rules);
}

/** The rows as arrays, which lets two columns have one name. */
async function valuesOf(
  frame: DataFrame,
  fields: readonly StructField[],
  order: SchemaRules,
  options: CollectOptions,
): Promise<unknown[][]> {
  if (fields.length === 0) return (await frame.collect()).map(() => []);
  const positional = fields.map(({ name }, at) => ({ name, key: `c${at}` }));
  const keys = inComparedOrder(positional, order).map(({ key }) => key);
  const renamed = frame.toDF(positional.map(({ key }) => key));
  const shown = order.ignoreColumnType ? renamed.selectExpr(keys.map((key) => `string(${key}) AS ${key}`)) : renamed;
  return (await shown.collect(options)).map((row) => keys.map((key) => row[key]));
}

/** A row of a DataFrame, or one that the test gave: an array in the order of the columns, or an object. */
function rowOf(row: unknown, fields: readonly StructField[] | undefined): Comparable {
  const kind = kindOf(row);
  if (kind !== 'array' && kind !== 'struct') throw wrongArgument('A row', 'an object or an array', row);
  if (!fields) return comparable(row);
  const given = kind === 'struct' ? new Map(Object.entries(fieldsOf(row))) : undefined;
  const values = given ? fields.map(({ name }) => given.get(name)) : Array.from(row as Iterable<unknown>);
  const cells = values.map((value, at) =>
    labelled(nameText(fields[at]?.name ?? String(at + 1)), comparable(value, fields[at]?.dataType)),
  );
  const strays = [...(given ?? [])].filter(([key]) => !fields.some(({ name }) => name === key));
  return joined('{ ', [...cells, ...strays.map(([key, value]) => labelled(nameText(key), comparable(value)))], ' }');
}

/**
 * Fails unless two DataFrames have the same schema (`DIFFERENT_SCHEMA`) and the same rows in any order
 * (`DIFFERENT_ROWS`). Either may be a list of rows, with values as `collect()` gives them. Await the result.
 */
export async function assertDataFrameEqual(
  actual: DataFrame | readonly object[],
  expected: DataFrame | readonly object[],
  options: DataFrameEqualOptions = {},
): Promise<void> {
  const given = keywordArguments(options, 'assertDataFrameEqual', [...SCHEMA_OPTIONS, ...ROW_OPTIONS]);
  const isOrdered = booleanArgument(given.checkRowOrder ?? false, 'checkRowOrder');
  const rtol = numberArgument(given.rtol ?? 1e-5, 'rtol', 0);
  const atol = numberArgument(given.atol ?? 1e-8, 'atol', 0);
  const sides = [actual, expected];
  const schemas = await Promise.all(
    sides.map((side) => {
      if (side instanceof DataFrame) return side.schema();
      if (!Array.isArray(side)) throw wrongArgument('What is compared', 'a DataFrame or an array of rows', side);
      return undefined;
    }),
  );
  const areFrames = schemas.every((schema) => schema !== undefined);
  const rules = rulesOf(areFrames ? given : {});
  if (areFrames) checkSchemas(schemas[0], schemas[1], rules);

  const schema = schemas[0] ?? schemas[1];
  const fields = schema && inComparedOrder(schema.fields, rules);
  const [found, wanted] = await Promise.all(
    sides.map(async (side, at) => {
      const own = schemas[at]?.fields;
      // Only text keeps a timestamp's microseconds.
      const rows = own ? await valuesOf(side as DataFrame, own, rules, areFrames ? { dates: 'string' } : {}) : side;
      return (rows as readonly unknown[]).map((row) => rowOf(row, fields));
    }),
  );
  const differences = (isOrdered ? orderedDifferences : unorderedDifferences)(found, wanted, { rtol, atol });
  if (differences.length > 0) throw differentRows(found.length, wanted.length, differences);
}
