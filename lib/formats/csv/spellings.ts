// Numbers and dates as people write them, turned into the forms that Spark reads.

/** How one column writes its values. What is missing is not known, and a value that depends on it is not read. */
export interface Spelling {
  readonly decimalSeparator?: '.' | ',';
  readonly dayFirst?: boolean;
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
