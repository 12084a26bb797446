// The text of one cell as a value of a type, by Spark's rules.
import { invalidOption } from '../../errors/files.js';
import { nullOnError } from '../../errors/spark-error.js';
import { type DataType, STRING } from '../../types/data-type.js';
import { castKernel } from '../../values/cast/cast.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz, timestampParts } from '../../values/datetime/iso-text.js';
import { type TimeKind, parserUnderPolicy, timeParserPolicy } from '../../values/datetime/parser-policy.js';
import { exact, floorDivide } from '../../values/exact.js';
import { fitsPrecision, parseDecimal, rescale } from '../../values/number/decimal.js';
import { parseDouble, parseSingle } from '../../values/number/double-text.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import type { FormatContext } from '../format.js';
import { FORMAT_OPTIONS, type FormatOptions } from '../options.js';
import { type Spelling, formattedNumber, isoDate, plainNumber } from './spellings.js';

/** Gives NULL for text that is not of the type. */
export type CellParser = (text: string) => Value;

export const INTEGER_BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

const SCIENTIFIC = /^-?\d\.\d+[eE][-+]?\d+$/;

export function isCellType({ kind }: DataType): boolean {
  return !['array', 'map', 'struct', 'variant', 'void'].includes(kind);
}

export function specialDoubles(options: FormatOptions): ReadonlyMap<string, number> {
  return new Map([
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
    [options.text('nanValue') ?? 'NaN', NaN],
  ]);
}

/** The decimal separator of the option `locale`, which Spark applies to DECIMAL columns alone. */
export function localeSeparator(options: FormatOptions): '.' | ',' {
  const locale = options.text('locale');
  try {
    return locale !== undefined && (1.5).toLocaleString(locale).includes(',') ? ',' : '.';
  } catch {
    throw invalidOption('locale', locale ?? '', 'a language tag such as de-DE');
  }
}

/** With a `spelling`, it also reads numbers and dates as people write them. */
export function cellParser(type: DataType, context: FormatContext, spelling?: Spelling): CellParser {
  const parse = sparkParser(type, context, spelling ? '.' : localeSeparator(context.options));
  if (!spelling) return parse;
  switch (type.kind) {
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'float':
    case 'double':
    case 'decimal': {
      const { decimalSeparator, isFormatted } = spelling;
      const foreign = decimalSeparator === ',' ? /[.,]/ : /,/;
      return (text) => {
        if (decimalSeparator === '.' && SCIENTIFIC.test(text)) return parse(text);
        const { bare = text, unit } = (isFormatted && formattedNumber(text.trim())) || {};
        const plain = decimalSeparator && plainNumber(bare, decimalSeparator);
        if (plain === undefined && foreign.test(bare)) return null;
        return parse((plain ?? bare.trim()) + (unit === '%' ? 'e-2' : ''));
      };
    }
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return context.options.has(FORMAT_OPTIONS[type.kind]) ? parse : (text) => parse(isoDate(text, spelling) ?? text);
    case 'boolean':
      return (text) => parse(text.trim());
    default:
      return parse;
  }
}

function timeParser(kind: TimeKind, { options, settings }: FormatContext): CellParser {
  const zone = options.zone(settings);
  const parseIso: CellParser = {
    date: parseDate,
    timestamp: (text: string) => parseTimestamp(text, zone),
    timestamp_ntz: (text: string) => (timestampParts(text)?.zone ? null : parseTimestampNtz(text)),
  }[kind];
  const pattern = options.text(FORMAT_OPTIONS[kind]);
  if (pattern === undefined) return parseIso;
  const policy = timeParserPolicy(settings);
  const parseOrFail = parserUnderPolicy(pattern, kind, settings, { zone, locale: options.text('locale') });
  const parse = policy === 'EXCEPTION' ? parseOrFail : nullOnError(parseOrFail);
  const fallsBack = kind !== 'timestamp_ntz' && (options.flag('enableDateTimeParsingFallback') ?? policy === 'LEGACY');
  return (text) => {
    const micros = parse(text);
    if (micros === null) return fallsBack ? parseIso(text) : null;
    return kind === 'date' ? floorDivide(micros, MICROS_PER_DAY) : micros;
  };
}

function sparkParser(type: DataType, context: FormatContext, decimalSeparator: string): CellParser {
  const { options, settings } = context;
  const zone = options.zone(settings);
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : null);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return (text) => {
        if (!/^[+-]?0*\d{1,19}$/.test(text)) return null;
        const value = BigInt(text);
        return BigInt.asIntN(INTEGER_BITS[type.kind], value) === value ? exact(value) : null;
      };
    case 'float':
    case 'double': {
      const specials = specialDoubles(options);
      const parse = type.kind === 'float' ? parseSingle : parseDouble;
      // A cast takes more words than Java does.
      return (text) => specials.get(text) ?? (/\d|NaN|Infinity/.test(text) ? parse(text) : null);
    }
    case 'decimal':
      return (text) => {
        const plain =
          decimalSeparator === '.' ? text.replaceAll(',', '') : text.replace(/[.\xa0\u202f]/g, '').replace(',', '.');
        const parsed = plain === plain.trim() ? parseDecimal(plain) : null;
        if (!parsed || parsed.scale < -type.precision) return null;
        const unscaled = rescale(parsed.unscaled, parsed.scale, type.scale);
        return fitsPrecision(unscaled, type.precision) ? unscaled : null;
      };
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return timeParser(type.kind, context);
    case 'interval':
      return () => null;
    default:
      return castKernel(STRING, type, 'try', zone);
  }
}
