// Writes values as cells, and cells as a record.
import type { DataType } from '../../types/data-type.js';
import { textOf } from '../../values/cast/to-text.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { fileFormatter } from '../../values/datetime/parser-policy.js';
import { UTC } from '../../values/datetime/zone.js';
import { multiply, remainder } from '../../values/exact.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import type { FormatContext } from '../format.js';
import { FORMAT_OPTIONS } from '../options.js';
import { dialectOf } from './dialect.js';

type Writer = (value: NonNullable<Value>) => string;

export function valueWriter(type: DataType, context: FormatContext): (value: never) => string {
  const { options, settings, sparkDefaults } = context;
  const [zone, locale] = [options.zone(settings), options.text('locale')];
  // Inside a collection, a NULL takes no room at all unless `nullValue` is given.
  const item = (own: DataType): ((value: Value, space?: string) => string) => {
    const write = valueWriter(own, context) as Writer;
    const nullValue = options.list('nullValue').at(0);
    return (value, space = ' ') =>
      value !== null ? space + write(value) : nullValue === undefined ? '' : space + nullValue;
  };
  switch (type.kind) {
    case 'date': {
      const pattern = options.text(FORMAT_OPTIONS.date);
      if (pattern === undefined) return textOf(type, zone);
      const format = fileFormatter(pattern, settings, { zone: UTC, locale });
      return (days: number) => format(multiply(days, MICROS_PER_DAY));
    }
    case 'timestamp':
    case 'timestamp_ntz': {
      const pattern = options.text(FORMAT_OPTIONS[type.kind]);
      const isInstant = type.kind === 'timestamp';
      const offset = !isInstant ? '' : sparkDefaults ? 'XXX' : 'XXXXX';
      const [millis, micros] = ['SSS', 'SSSSSS'].map((fraction) =>
        fileFormatter(pattern ?? `yyyy-MM-dd'T'HH:mm:ss.${fraction}${offset}`, settings, {
          zone: isInstant ? zone : UTC,
          locale,
        }),
      );
      return sparkDefaults ? millis : (value: Exact) => (remainder(value, 1000) === 0 ? millis : micros)(value);
    }
    case 'array': {
      const element = item(type.elementType);
      return (values: readonly Value[]) =>
        `[${values.map((value, index) => element(value, index > 0 ? ' ' : leadingSpace(value))).join(',')}]`;
    }
    case 'map': {
      const [key, entry] = [item(type.keyType), item(type.valueType)];
      return ({ keys, values }: MapValue) =>
        `{${keys.map((name, index) => `${key(name, '')} ->${entry(values[index])}`).join(', ')}}`;
    }
    case 'struct': {
      const fields = type.fields.map(({ dataType }) => item(dataType));
      return (values: readonly Value[]) =>
        `{${values.map((value, index) => fields[index](value, index > 0 ? ' ' : leadingSpace(value))).join(',')}}`;
    }
    case 'binary':
      return textOf(type, zone, 'show');
    default:
      return textOf(type, zone, sparkDefaults ? 'legacy' : 'cast');
  }
}

/** Spark puts a space even before a first item, if it is NULL. */
const leadingSpace = (first: Value): string => (first === null ? ' ' : '');

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

export interface RecordWriter {
  readonly separator: string;
  /** Gives the writer of a column's cells, quotes included. `wantsQuotes` asks for more than the dialect needs. */
  cell(type: DataType, isFirst: boolean, wantsQuotes?: (text: string) => boolean): (value: Value) => string;
}

export function recordWriter(context: FormatContext): RecordWriter {
  const { options, sparkDefaults } = context;
  const { separator, quote, escape, comment, lineSeparator } = dialectOf(options, sparkDefaults);
  const trimsStart = options.flag('ignoreLeadingWhiteSpace') ?? sparkDefaults;
  const trimsEnd = options.flag('ignoreTrailingWhiteSpace') ?? sparkDefaults;
  const quotesAll = options.flag('quoteAll') ?? false;
  const escapesFormulas = options.flag('escapeFormulas') ?? false;
  const quoteRule = quote && `${options.flag('escapeQuotes') === false ? '^' : ''}${literally(quote)}`;
  // Quotes also keep a reader from taking padding or a mark at the start for something else than text.
  const ownRules = sparkDefaults
    ? []
    : ['^[\\0- \\ufeff]', '[\\0- ]$', ...(separator.length > 1 ? [...separator].map(literally) : [])];
  const rules = [literally(separator), '[\\r\\n]', literally(lineSeparator ?? ''), quoteRule, ...ownRules];
  const special = new RegExp(rules.filter((rule) => rule !== '').join('|'));
  const escaped = new RegExp(
    [quote, escape]
      .filter((mark) => mark !== '')
      .map(literally)
      .join('|'),
    'g',
  );
  const commentMark = comment || (sparkDefaults ? '#' : '');

  function quoted(text: string, isFirst: boolean, isWanted = false): string {
    const needsQuotes =
      quotesAll || isWanted || special.test(text) || (isFirst && commentMark !== '' && text.startsWith(commentMark));
    if (!needsQuotes) return text;
    // With no quote, Spark keeps such a cell whole between NUL characters.
    if (quote === '') return quotesAll ? text : `\0${text}\0`;
    return quote + text.replace(escaped, (mark) => escape + mark) + quote;
  }

  function trimmed(text: string): string {
    let [start, end] = [0, text.length];
    while (trimsStart && start < end && text.charCodeAt(start) <= 0x20) start++;
    while (trimsEnd && end > start && text.charCodeAt(end - 1) <= 0x20) end--;
    return text.slice(start, end);
  }

  return {
    separator,
    cell(type, isFirst, wantsQuotes) {
      const write = valueWriter(type, context) as Writer;
      const [nullValue, emptyValue] = [options.list('nullValue').at(0) ?? '', options.text('emptyValue')];
      const nullCell = quoted(nullValue, isFirst);
      const emptyCell = emptyValue === undefined ? (quote || '"').repeat(2) : quoted(emptyValue, isFirst);
      const guards = escapesFormulas && type.kind === 'string';
      return (value) => {
        if (value === null) return nullCell;
        const text = trimsStart || trimsEnd ? trimmed(write(value)) : write(value);
        if (text === '') return emptyCell;
        return quoted(
          guards && /^([\t\r]|\s*[-=+@＝＋－＠])/.test(text) ? `'${text}` : text,
          isFirst,
          wantsQuotes?.(text),
        );
      };
    },
  };
}
