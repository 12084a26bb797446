import { invalidOption } from '../../errors/files.js';
import { unsupported } from '../../errors/general.js';
import type { Settings } from '../../settings.js';
import type { FormatOptions } from '../options.js';
import { type ScalarFormats, scalarFormats } from '../scalar-formats.js';

export interface XmlOptions {
  readonly scalars: ScalarFormats;
  /** Codes, phone numbers and long integers are inferred so that they lose nothing, and an empty attribute is NULL. */
  readonly lossless: boolean;
  readonly rowTag: string | undefined;
  readonly attributePrefix: string;
  readonly valueTag: string;
  /** What is written for NULL, and all that is read as it. */
  readonly nullValue: string | undefined;
  readonly nullValues: readonly string[];
  readonly wildcardColName: string;
  readonly excludeAttribute: boolean;
  readonly ignoreNamespace: boolean;
  readonly ignoreSurroundingSpaces: boolean;
  readonly inferSchema: boolean;
  readonly prefersDecimal: boolean;
  readonly hasDateFormat: boolean;
  readonly hasTimestampFormat: boolean;
  readonly arrayElementName: string;
  readonly indent: string;
  readonly validateName: boolean;
  fold(name: string): string;
}

export function xmlOptions(options: FormatOptions, settings: Settings, lossless = false): XmlOptions {
  if (options.has('rowValidationXSDPath')) throw unsupported('The option `rowValidationXSDPath`');
  const rowTag = options.text('rowTag')?.trim();
  if (rowTag !== undefined && /^$|[<>]/.test(rowTag)) throw invalidOption('rowTag', rowTag, 'a name with no brackets');
  const [attributePrefix, valueTag] = [options.text('attributePrefix') ?? '_', options.text('valueTag') ?? '_VALUE'];
  if (valueTag === '' || valueTag === attributePrefix) {
    throw invalidOption('valueTag', valueTag, 'a name that differs from `attributePrefix`');
  }
  return {
    scalars: scalarFormats(
      options.over({ dateFormat: 'yyyy-MM-dd', enableDateTimeParsingFallback: 'false' }),
      settings,
    ),
    lossless,
    rowTag,
    attributePrefix,
    valueTag,
    nullValue: options.list('nullValue').at(0),
    nullValues: options.list('nullValue'),
    wildcardColName: options.text('wildcardColName') ?? 'xs_any',
    excludeAttribute: options.flag('excludeAttribute') ?? false,
    ignoreNamespace: options.flag('ignoreNamespace') ?? false,
    ignoreSurroundingSpaces: options.flag('ignoreSurroundingSpaces') ?? true,
    inferSchema: options.flag('inferSchema') ?? true,
    prefersDecimal: options.flag('prefersDecimal') ?? false,
    hasDateFormat: options.has('dateFormat'),
    hasTimestampFormat: options.has('timestampFormat'),
    arrayElementName: options.text('arrayElementName') ?? 'item',
    indent: options.text('indent') ?? '    ',
    validateName: options.flag('validateName') ?? true,
    fold: (name) => settings.fold(name),
  };
}
