// The quotes that a writer adds so that a reader with no options finds the same rows and columns.
import type { StructType } from '../../types/data-type.js';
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

/**
 * Tells which of a column's cells are quoted though the dialect does not need it. In a lone column they are those that
 * some separator would part into values, which would make the name a title. Among mostly text they are those that
 * repeat the column's name, which would make the header a row.
 */
export function cellGuard(
  { fields }: StructType,
  column: number,
  context: FormatContext,
): ((text: string) => boolean) | undefined {
  const { name, dataType } = fields[column];
  if (!isGuarded(context) || dataType.kind !== 'string') return undefined;
  if (fields.length === 1) return (text) => SEPARATOR.test(text) && /\d|true|false/i.test(text);
  const isMostlyText = 2 * fields.filter((field) => field.dataType.kind === 'string').length > fields.length;
  return isMostlyText && context.options.flag('header') !== false ? (text) => text === name : undefined;
}
