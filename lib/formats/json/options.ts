import type { Settings } from '../../settings.js';
import type { DataType } from '../../types/data-type.js';
import { JsonParser } from '../../values/json/parse.js';
import { type FormatOptions, formatOptionOf } from '../options.js';
import { type ScalarFormats, scalarFormats } from '../scalar-formats.js';

export interface JsonOptions {
  readonly parser: JsonParser;
  readonly scalars: ScalarFormats;
  /** Whether an option gives the pattern of a date or a timestamp. */
  hasPattern(type: DataType): boolean;
  readonly primitivesAsString: boolean;
  readonly prefersDecimal: boolean;
  readonly inferTimestamp: boolean;
  readonly dropFieldIfAllNull: boolean;
  readonly singleVariantColumn: string | undefined;
  readonly ignoreNullFields: boolean;
  readonly pretty: boolean;
  readonly asciiOnly: boolean;
}

export function jsonOptions(options: FormatOptions, settings: Settings): JsonOptions {
  const flag = (name: string, otherwise = false): boolean => options.flag(name) ?? otherwise;
  const syntax = {
    allowComments: flag('allowComments'),
    allowUnquotedFieldNames: flag('allowUnquotedFieldNames'),
    allowSingleQuotes: flag('allowSingleQuotes', true),
    allowNumericLeadingZeros: flag('allowNumericLeadingZeros'),
    allowNonNumericNumbers: flag('allowNonNumericNumbers', true),
    allowBackslashEscapingAnyCharacter: flag('allowBackslashEscapingAnyCharacter'),
    allowUnquotedControlChars: flag('allowUnquotedControlChars'),
  };
  return {
    parser: new JsonParser(syntax, settings.count('flintframe.limit.nesting')),
    scalars: scalarFormats(options, settings),
    hasPattern: (type) => options.has(formatOptionOf(type) ?? ''),
    primitivesAsString: flag('primitivesAsString'),
    prefersDecimal: flag('prefersDecimal'),
    inferTimestamp: flag('inferTimestamp'),
    dropFieldIfAllNull: flag('dropFieldIfAllNull'),
    singleVariantColumn: options.text('singleVariantColumn'),
    ignoreNullFields: flag('ignoreNullFields', settings.get('spark.sql.jsonGenerator.ignoreNullFields') !== 'false'),
    pretty: flag('pretty'),
    asciiOnly: flag('writeNonAsciiCharacterAsCodePoint'),
  };
}
