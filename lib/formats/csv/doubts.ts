// Says which columns stayed text, and which option would give them a type.
import { excerpt, quoteName, quoteValue } from '../../errors/text.js';
import type { FormatOptions } from '../options.js';
import type { Doubt, Verdict } from './infer.js';
import type { Evidence } from './evidence.js';

const MOST_NAMED = 10;

const REASONS = {
  number:
    "the separator in a number such as 1,234 or 1.234 may mark decimals or thousands. Give the option decimalSeparator: '.' or ','",
  code: "digits in groups of three may be codes or phone numbers. If they are amounts, give the option decimalSeparator: ','",
  date: "every date reads both day-first and month-first. Give the option dateFormat, such as 'd/M/yyyy' or 'M/d/yyyy'",
  time: "every date reads both day-first and month-first. Give the option timestampFormat, such as 'd/M/yyyy H:mm'",
  year: "the years have two digits. Give the option dateFormat, such as 'd/M/yy', or timestampFormat",
};

/** As it would be written in a program. */
const literal = (text: string): string => `'${excerpt(text.replaceAll('\\', '\\\\'))}'`;

export function markerReason(columns: readonly Pick<Evidence, 'markers'>[], options: FormatOptions): string {
  const markers = [...new Set(columns.flatMap((column) => column.markers))].slice(0, 2 * MOST_NAMED);
  const infinities = { positiveInf: /^\+?inf/i, negativeInf: /^-inf/i };
  const advice = Object.entries(infinities).flatMap(([option, pattern]) => {
    const marker = markers.find((word) => pattern.test(word));
    return marker === undefined ? [] : [{ marker, text: `${option}: ${literal(marker)}` }];
  });
  const missing = markers.filter((word) => !advice.some(({ marker }) => marker === word));
  const all = [...options.list('nullValue'), ...missing].map(literal);
  const nullValue = missing.length === 0 ? [] : [`nullValue: ${all.length > 1 ? `[${all.join(', ')}]` : all[0]}`];
  const given = [...nullValue, ...advice.map(({ text }) => text)];
  return `of ${markers.map(quoteValue).join(', ')} among the values. Give the option ${given.join(' and ')}`;
}

function reasonOf(doubt: Doubt, columns: readonly Evidence[], options: FormatOptions): string {
  if (doubt === 'marker') return markerReason(columns, options);
  if (doubt !== 'formatted') return REASONS[doubt];
  return `of numbers such as ${quoteValue(columns[0].formatted ?? '')}. Give the option formattedNumbers: true`;
}

export function doubtsOf(
  verdicts: readonly Verdict[],
  evidence: readonly Evidence[],
  names: readonly string[],
  options: FormatOptions,
): string[] {
  const doubts = ['marker', 'formatted', ...Object.keys(REASONS)] as Doubt[];
  return doubts.flatMap((doubt) => {
    const columns = [...names.keys()].filter((column) => verdicts[column].doubts?.includes(doubt));
    if (columns.length === 0) return [];
    const named = columns.slice(0, MOST_NAMED).map((column) => quoteName(names[column]));
    const others = columns.length > MOST_NAMED ? ` and ${columns.length - MOST_NAMED} more` : '';
    const reason = reasonOf(
      doubt,
      columns.map((column) => evidence[column]),
      options,
    );
    return [`${named.join(', ')}${others} stayed text, because ${reason}.`];
  });
}
