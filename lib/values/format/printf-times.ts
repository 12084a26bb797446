// The `%t` conversions of java.util.Formatter, for milliseconds since 1970, in UTC.
import { twoDigits } from '../datetime/digits.js';
import { ENGLISH } from '../datetime/locale-names.js';

const DAY = 86_400_000;
const weekdayOf = (date: Date): number => (date.getUTCDay() + 6) % 7;

/** A string stands for other conversions, a letter each. */
export const TIME_CONVERSIONS: ReadonlyMap<string, string | ((date: Date) => string)> = new Map(
  Object.entries<string | ((date: Date) => string)>({
    H: (date) => twoDigits(date.getUTCHours()),
    I: (date) => twoDigits(date.getUTCHours() % 12 || 12),
    k: (date) => String(date.getUTCHours()),
    l: (date) => String(date.getUTCHours() % 12 || 12),
    M: (date) => twoDigits(date.getUTCMinutes()),
    S: (date) => twoDigits(date.getUTCSeconds()),
    L: (date) => String(date.getUTCMilliseconds()).padStart(3, '0'),
    N: 'L000000',
    p: (date) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
    z: '+0000',
    Z: () => 'UTC',
    s: (date) => String(Math.trunc(date.getTime() / 1000)),
    Q: (date) => String(date.getTime()),
    B: (date) => ENGLISH.months[date.getUTCMonth()],
    b: (date) => ENGLISH.shortMonths[date.getUTCMonth()],
    h: 'b',
    A: (date) => ENGLISH.days[weekdayOf(date)],
    a: (date) => ENGLISH.shortDays[weekdayOf(date)],
    C: (date) => twoDigits(Math.floor(date.getUTCFullYear() / 100)),
    Y: 'Cy',
    y: (date) => twoDigits(date.getUTCFullYear() % 100),
    j: (date) => String((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY + 1).padStart(3, '0'),
    m: (date) => twoDigits(date.getUTCMonth() + 1),
    d: (date) => twoDigits(date.getUTCDate()),
    e: (date) => String(date.getUTCDate()),
    R: 'H:M',
    T: 'H:M:S',
    r: (date) => formatTime('I:M:S p', date).toUpperCase(),
    D: 'm/d/y',
    F: 'Y-m-d',
    c: 'a b d T Z Y',
  }),
);

export function formatTime(letters: string, date: Date): string {
  let text = '';
  for (const letter of letters) {
    const conversion = TIME_CONVERSIONS.get(letter);
    text += typeof conversion === 'string' ? formatTime(conversion, date) : (conversion?.(date) ?? letter);
  }
  return text;
}
