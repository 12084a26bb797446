// Numbers and dates as people write them, turned into the forms that Spark reads.

/** How one column writes its values. What is missing is not known, and a value that depends on it is not read. */
export interface Spelling {
  readonly decimalSeparator?: '.' | ',';
  readonly dayFirst?: boolean;
  /** Whether its numbers may be a `FormattedNumber`. */
  readonly isFormatted?: boolean;
}

function numberForm(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<group>[${group} '’\\xa0\\u2009\\u202f])\\d{3}(?:\\k<group>\\d{3})*`;
  const lakhs = decimal === '.' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  return new RegExp(
    `^(?<sign>[-+−]?)(?=[${decimal}]?\\d)(?<whole>\\d*|${grouped}${lakhs})(?:[${decimal}](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d+)?$`,
  );
}

const NUMBER_FORMS = { '.': numberForm('.', ','), ',': numberForm(',', '.') };

/** The number with a point and no grouping, if the text is one. */
export function plainNumber(text: string, decimalSeparator: '.' | ','): string | undefined {
  const parts = NUMBER_FORMS[decimalSeparator].exec(text.trim())?.groups;
  if (!parts) return undefined;
  const { sign, whole, fraction, exponent = '' } = parts as Partial<Record<string, string>>;
  return `${sign === '−' ? '-' : sign}${whole?.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** What other tools write for a missing value. */
export const MISSING_MARKER =
  /^(n\/?a|n\.a\.|<na>|nat|nan|null|\(null\)|none|nil|missing|undefined|\\N|#[a-z/\d]+[!?]|#n\/a|[-–—]+|\?|\.{1,3}|[-+]?inf(inity)?)$/i;

const CURRENCY_CODES = 'USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR';
const CURRENCY = `[A-Z]{0,2}\\p{Sc}|kr\\.?|zł|Kč|Ft|Rs\\.?|円|元|${CURRENCY_CODES}`;
const FORMATTED_NUMBER = new RegExp(
  `^(?<open>\\()?(?<sign>[-+−])?(?:(?<before>${CURRENCY})\\s*)?(?<inner>[-+−(])?(?<digits>[.,]?\\d(?:[\\d.,'’\\s]{0,40}\\d)?)` +
    `(?<early>[-)])?(?:\\s*(?<after>%|${CURRENCY}))?(?<late>[-)])?$`,
  'u',
);

export interface FormattedNumber {
  /** The sign and the digits, with their separators. */
  readonly bare: string;
  /** A currency's sign, `%`, or nothing. */
  readonly unit: string;
}

/** A number in a spreadsheet's dress: `$1,200`, `12 %`, or negative as `(123.45)` or `123.45-`. */
export function formattedNumber(text: string): FormattedNumber | undefined {
  const parts = FORMATTED_NUMBER.exec(text)?.groups as Partial<Record<string, string>> | undefined;
  if (!parts) return undefined;
  const { open = '', sign = '', before, inner = '', digits, early = '', after, late = '' } = parts;
  const marks = open + sign + inner + early + late;
  const unit = before ?? after ?? '';
  const isDressed = unit !== '' || open + early + late !== '';
  if (!isDressed || (before && after) || !/^([-+−]?|\(\))$/.test(marks)) return undefined;
  return { bare: `${marks === '' || marks === '+' ? '' : '-'}${digits}`, unit };
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?';
const TIME =
  '(?:(?:T|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?' +
  '(?:\\s?(?<half>[ap])\\.?m\\.?)? ?(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d\\d(?::?\\d\\d)?)?)?';
const DATE_FORMS = [
  '(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)',
  '(?<first>\\d\\d?)(?<mark>[-/]|\\. ?)(?<next>\\d\\d?)\\k<mark>(?<year>\\d{4})',
  `${WEEKDAY}(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?[- /](?<name>[a-z]{3,9})[.,]?[- /](?<year>\\d{4})`,
  `${WEEKDAY}(?<name>[a-z]{3,9})\\.? (?<day>\\d\\d?)(?:st|nd|rd|th)?,? (?<year>\\d{4})`,
].map((date) => new RegExp(`^${date}${TIME}$`, 'i'));
const SHORT_YEAR = new RegExp(`^(\\d\\d?/\\d\\d?/|\\d\\d[-.]\\d\\d[-.]|\\d\\d?[- ][a-z]{3}[- ])\\d\\d${TIME}$`, 'i');

/** A date whose century, at the least, would be a guess. */
export function hasShortYear(text: string): boolean {
  return SHORT_YEAR.test(text.trim());
}

/** ISO text, which is not yet known to be a real date. */
export interface Readings {
  readonly dayFirst: string;
  readonly monthFirst: string;
  readonly hasTime: boolean;
}

export function dateReadings(given: string): Readings | undefined {
  const text = given.trim();
  let parts: Partial<Record<string, string>> | undefined;
  for (const form of DATE_FORMS) parts ??= form.exec(text)?.groups;
  if (!parts) return undefined;
  const { year, name, first, next, hour, minute, second = '00', fraction = '0', half, zone = '' } = parts;
  const month = name ? MONTHS.findIndex((known) => known.startsWith(name.toLowerCase())) + 1 : parts.month;
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const time = hour === undefined ? '' : ` ${hours}:${minute}:${second}.${fraction}${zone.toUpperCase()}`;
  const iso = (day?: string, inMonth?: string | number): string => `${year}-${Number(inMonth)}-${Number(day)}${time}`;
  const dayFirst = first ? iso(first, next) : iso(parts.day, month);
  return { dayFirst, monthFirst: first ? iso(next, first) : dayFirst, hasTime: time !== '' };
}

export function isoDate(text: string, { dayFirst }: Spelling): string | undefined {
  const readings = dateReadings(text);
  if (!readings || (dayFirst === undefined && readings.dayFirst !== readings.monthFirst)) return undefined;
  return dayFirst ? readings.dayFirst : readings.monthFirst;
}
