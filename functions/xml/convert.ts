import { damagedRecord } from '../../lib/errors/files.js';
import { corruptColumnIndex, corruptColumnName, functionParseMode } from '../../lib/formats/parse-mode.js';
import { xml } from '../../lib/formats/xml/format.js';
import { xmlGenerator } from '../../lib/formats/xml/generate.js';
import { xmlOptions } from '../../lib/formats/xml/options.js';
import { sqlName } from '../../lib/types/type-text.js';
import { OPTIONS, SCHEMA } from '../define/common-parameters.js';
import { ofSample, optionsArgument, structArgument, withFirstArgument } from '../define/format-arguments.js';
import {
  STRING,
  STRUCT,
  StructType,
  VOID,
  type Value,
  oneOf,
  computed,
  exactly,
  field,
  optional,
  scalar,
} from '../define/index.js';
import type { Parsed } from '../typing/rules.js';

/**
 * Reads an XML element as a struct. From the first value that does not fit, fields are NULL. With the mode FAILFAST
 * that is an error.
 * @param xml The element's text.
 * @param schema The fields, as DDL text or a struct type. A name that starts with `_` is an attribute.
 * @param [options] Options of the XML reader.
 * @returns A STRUCT of `schema`.
 * @see xpath
 * @example fromColumns({ body: ['<dish hot="true"><name>pie</name></dish>'] })
 *   .select(F.from_xml('body', '_hot BOOLEAN, name STRING')) // {true, pie}
 * @example sql`SELECT from_xml('<town zip="4530"><name>Bath</name></town>', '_zip INT, name STRING')` // {4530, Bath}
 */
export const from_xml = scalar({
  args: [exactly(STRING), SCHEMA, optional(OPTIONS)],
  returns: computed<Parsed<1>>((call) => structArgument(call, 1)),
  nullable: true,
  display: withFirstArgument,
  prepare(call, type) {
    const [schema, given, { settings }] = [type as StructType, optionsArgument(call, 2), call];
    const failsFast = functionParseMode(call.name, given) === 'FAILFAST';
    const corrupt = corruptColumnIndex(schema, given, settings);
    const { XmlFault, rowFiller, xmlParser } = xml();
    const parse = xmlParser(settings.count('flintframe.limit.nesting'));
    const fill = rowFiller(schema, xmlOptions(given, settings));
    return (text: string) => {
      const row = schema.fields.map((): Value => null);
      const element = parse(text);
      const flaw = element instanceof XmlFault ? element : fill(element, row);
      if (flaw && failsFast) throw damagedRecord({ problem: flaw.problem, record: text });
      if (corrupt >= 0) row[corrupt] = flaw ? text : null;
      return row;
    };
  },
});

/**
 * Writes a struct as an XML element.
 * @param value The struct. A field whose name starts with `_` is an attribute.
 * @param [options] Options of the XML writer.
 * @example fromColumns({ _hot: [true], _VALUE: ['pie'] })
 *   .select(F.to_xml(F.struct('_hot', '_VALUE'), { rowTag: 'dish' })) // <dish hot="true">pie</dish>
 * @example sql`SELECT to_xml(named_struct('_zip', 4530, '_VALUE', 'Bath'), map('rowTag', 'town'))` // <town zip="4530">Bath</town>
 */
export const to_xml = scalar({
  args: [exactly(oneOf(STRUCT, VOID)), optional(OPTIONS)],
  returns: STRING,
  nullable: true,
  display: withFirstArgument,
  prepare(call) {
    const options = xmlOptions(optionsArgument(call, 1), call.settings);
    const generate = xmlGenerator(call.types[0].kind === 'struct' ? call.types[0] : new StructType([]), options, 0);
    return options.indent === '' ? (row: Value) => `${generate(row)}\n` : generate;
  },
});

/**
 * The type, in DDL, that the XML reader would infer from a sample.
 * @param xml One element's text.
 * @param [options] Options of the XML reader.
 * @nulls A NULL sample is an error.
 * @example range(1)
 *   .select(F.schema_of_xml('<dish hot="true"><name>pie</name></dish>')) // STRUCT<_hot: BOOLEAN, name: STRING>
 * @example sql`SELECT schema_of_xml('<town zip="4530"><pub>Bell</pub><pub>Star</pub></town>')` // STRUCT<_zip: BIGINT, pub: ARRAY<STRING>>
 */
export const schema_of_xml = scalar({
  ...ofSample,
  prepare(call) {
    const [given, { settings }] = [optionsArgument(call, 1), call];
    const failsFast = functionParseMode(call.name, given) === 'FAILFAST';
    const { XmlFault, XmlShape, xmlParser } = xml();
    const [options, parse] = [xmlOptions(given, settings), xmlParser(settings.count('flintframe.limit.nesting'))];
    return (text: string) => {
      const element = parse(text);
      if (element instanceof XmlFault) {
        if (failsFast) throw damagedRecord({ problem: element.problem, record: text });
        return sqlName(new StructType([field(corruptColumnName(given, settings), STRING)]));
      }
      const shape = new XmlShape(options);
      shape.addRow(element);
      return sqlName(shape.type() ?? new StructType([]));
    };
  },
});
