import { typeMismatch } from '../../lib/errors/arguments.js';
import { typeNotInCell } from '../../lib/errors/files.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { excerpt } from '../../lib/errors/text.js';
import { isCellType } from '../../lib/formats/csv/cell-parsers.js';
import { recordReader, recordSchema } from '../../lib/formats/csv/one-record.js';
import { recordWriter } from '../../lib/formats/csv/record-writer.js';
import type { FormatContext } from '../../lib/formats/format.js';
import { functionParseMode } from '../../lib/formats/parse-mode.js';
import { containsType } from '../../lib/types/predicates.js';
import { sqlName } from '../../lib/types/type-text.js';
import { OPTIONS, SCHEMA } from '../define/common-parameters.js';
import { ofSample, optionsArgument, structArgument, withFirstArgument } from '../define/format-arguments.js';
import {
  ANY,
  type Call,
  STRING,
  type StructType,
  type Value,
  computed,
  exactly,
  optional,
  scalar,
} from '../define/index.js';
import type { Parsed } from '../typing/rules.js';

function contextOf(call: Call, optionsAt: number): FormatContext {
  return { options: optionsArgument(call, optionsAt), settings: call.settings, sparkDefaults: true };
}

/**
 * Reads one record of CSV as a struct. What does not fit is NULL, or with the mode FAILFAST an error.
 * @param csv The record's text.
 * @param schema The fields, as DDL text or a struct type.
 * @param [options] Options of the CSV reader, with Spark's defaults.
 * @returns A STRUCT of `schema`.
 * @see split, from_json
 * @example fromColumns({ line: ['Bath,4530', 'Voss,none'] })
 *   .select(F.from_csv('line', 'town STRING, zip INT')) // {Bath, 4530}; {Voss, null}
 * @example sql`SELECT from_csv('Bath;4530', 'town STRING, zip INT', map('sep', ';'))` // {Bath, 4530}
 */
export const from_csv = scalar({
  args: [exactly(STRING), SCHEMA, optional(OPTIONS)],
  returns: computed<Parsed<1>>((call) => structArgument(call, 1)),
  keepsCollations: true,
  display: withFirstArgument,
  prepare(call, type) {
    const odd = (type as StructType).fields.find(({ dataType }) => !isCellType(dataType));
    if (odd) throw typeNotInCell(sqlName(odd.dataType));
    const context = contextOf(call, 2);
    return recordReader(type as StructType, functionParseMode(call.name, context.options) === 'FAILFAST', context);
  },
});

/**
 * Writes a struct as one record of CSV.
 * @param value The struct.
 * @param [options] Options of the CSV writer, with Spark's defaults.
 * @example fromColumns({ town: ['Bath'], zip: [4530] })
 *   .select(F.to_csv(F.struct('town', 'zip'), { sep: ';' })) // Bath;4530
 * @example sql`SELECT to_csv(named_struct('town', 'Bath, UK', 'zip', 4530))` // "Bath, UK",4530
 */
export const to_csv = scalar({
  args: [ANY, optional(OPTIONS)],
  returns: STRING,
  nullable: true,
  display: withFirstArgument,
  prepare(call) {
    const [type] = call.types;
    const { cell, separator } = recordWriter(contextOf(call, 1));
    if (type.kind === 'void') return () => null;
    if (type.kind !== 'struct' || containsType(type, ({ kind }) => kind === 'variant'))
      throw typeMismatch(
        'UNSUPPORTED_INPUT_TYPE',
        `to_csv takes a struct with no VARIANT, not ${excerpt(sqlName(type))}.`,
      );
    const writers = type.fields.map(({ dataType }, index) => cell(dataType, index === 0));
    return (values: readonly Value[]) => values.map((value, index) => writers[index](value)).join(separator) || null;
  },
});

/**
 * The type, in DDL, that the CSV reader would infer from a sample.
 * @param csv One record.
 * @param [options] Options of the CSV reader.
 * @nulls A NULL sample is an error.
 * @example range(1).select(F.schema_of_csv('Bath;4530', { sep: ';' })) // STRUCT<_c0: STRING, _c1: INT>
 * @example sql`SELECT schema_of_csv('Bath,4530,2024-05-01')` // STRUCT<_c0: STRING, _c1: INT, _c2: DATE>
 */
export const schema_of_csv = scalar({
  ...ofSample,
  prepare(call) {
    const context = contextOf(call, 1);
    return (record: string) => {
      if (record === '') throw invalidArgument('schema_of_csv cannot infer from empty text.');
      return sqlName(recordSchema(record, context));
    };
  },
});
