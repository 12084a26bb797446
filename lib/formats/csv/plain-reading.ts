// The quotes that a writer adds so that a reader with no options finds the same rows and columns.
import type { StructField, StructType } from '../../types/data-type.js';
import type { FormatContext } from '../format.js';
import { dialectOf } from './dialect.js';
import { isValue, lookOf } from './sample.js';

const SEPARATOR = /[,;|\t]/;

const isGuarded = ({ options, sparkDefaults }: FormatContext): boolean =>
  !sparkDefaults && dialectOf(options, sparkDefaults).quote !== '';

/** Whether bare names could pass for a row, for a comment, for another dialect or for another format. */
export function needsQuotedHeader(names: readonly string[], context: FormatContext): boolean {
  const { separator } = dialectOf(context.options, context.sparkDefaults);
  const isOdd = (name: string): boolean =>
    isValue(lookOf(name)) || name.startsWith("'") || (SEPARATOR.test(name) && !name.includes(separator));
  return isGuarded(context) && (names.some(isOdd) || /^(#[\s#]|\/\/|<|%PDF|PAR1|Obj.*avro\.|ARROW1)/.test(names[0]));
}

/** Whether the cells that repeat the column's name are quoted. Among mostly text, they would make the header a row. */
export function isGuardedByName({ fields }: StructType, column: number, context: FormatContext): boolean {
  const isText = ({ dataType }: StructField): boolean => dataType.kind === 'string';
  const isMostlyText = fields.length > 1 && 2 * fields.filter(isText).length > fields.length;
  return isText(fields[column]) && isMostlyText && isGuarded(context) && context.options.flag('header') !== false;
}

/**
 * Tells which of a column's cells are quoted though the dialect does not need it. In a lone column they are those that
 * some separator would part into values, which would make the name a title.
 */
export function cellGuard(
  schema: StructType,
  column: number,
  context: FormatContext,
): ((text: string) => boolean) | undefined {
  const { name, dataType } = schema.fields[column];
  if (isGuardedByName(schema, column, context)) return (text) => text === name;
  const isLone = schema.fields.length === 1 && dataType.kind === 'string' && isGuarded(context);
  return isLone ? (text) => SEPARATOR.test(text) && /\d|true|false/i.test(text) : undefined;
}
