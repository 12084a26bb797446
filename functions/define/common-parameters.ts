// Parameters that functions of several families have.
import { namedEntriesArgument } from '../../lib/js/arguments.js';
import { type Expression, literalOf } from '../../lib/plan/expression.js';
import { type DataType, MapType, STRING } from '../../lib/types/data-type.js';
import { ANY } from '../../lib/types/type-class.js';
import { sqlName } from '../../lib/types/type-text.js';
import { typeArgument } from '../inputs.js';
import { converted } from './parameter.js';

type OptionValue = string | number | boolean | undefined;

/** The options of a function that reads or writes a format. */
export type Options = Readonly<Record<string, OptionValue>> | ReadonlyMap<string, OptionValue>;

function optionsLiteral(options: Options | null | undefined): Expression {
  const given = namedEntriesArgument(options ?? {}, 'The options').filter(([, value]) => value != null);
  const map = { keys: given.map(([key]) => key), values: given.map(([, value]) => String(value)) };
  return literalOf(new MapType(STRING, STRING, false), map);
}

/** A map of options, which the fluent function also takes as an object or a Map. The definition checks its type. */
export const OPTIONS = converted(ANY, optionsLiteral);

/** DDL text, which the fluent function also takes as a data type. The definition checks that it is constant text. */
export const SCHEMA = converted(ANY, (schema: string | DataType) =>
  literalOf(STRING, typeof schema === 'string' ? schema : sqlName(typeArgument(schema))),
);
