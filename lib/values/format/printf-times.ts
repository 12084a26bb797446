// The `%t` conversions of java.util.Formatter, for milliseconds since 1970, in UTC.

const DAY = 86_400_000;
const two = (value: number): string => String(value).padStart(2, '0');
const named = (date: Date, options: Intl.DateTimeFormatOptions): string =>
  date.toLocaleString('en-US', { ...options, timeZone: 'UTC' });

/** A string stands for other conversions, a letter each. */
export const TIME_CONVERSIONS: ReadonlyMap<string, string | ((date: Date) => string)> = new Map(
  Object.entries<string | ((date: Date) => string)>({
    H: (date) => two(date.getUTCHours()),
    I: (date) => two(date.getUTCHours() % 12 || 12),
    k: (date) => String(date.getUTCHours()),
    l: (date) => String(date.getUTCHours() % 12 || 12),
    M: (date) => two(date.getUTCMinutes()),
    S: (date) => two(date.getUTCSeconds()),
    L: (date) => String(date.getUTCMilliseconds()).padStart(3, '0'),
    N: 'L000000',
    p: (date) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
    z: '+0000',
    Z: () => 'UTC',
    s: (date) => String(Math.trunc(date.getTime() / 1000)),
    Q: (date) => String(date.getTime()),
    B: (date) => named(date, { month: 'long' }),
    b: (date) => named(date, { month: 'short' }),
    h: 'b',
    A: (date) => named(date, { weekday: 'long' }),
    a: (date) => named(date, { weekday: 'short' }),
    C: (date) => two(Math.floor(date.getUTCFullYear() / 100)),
    Y: 'Cy',
    y: (date) => two(date.getUTCFullYear() % 100),
    j: (date) => String((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY + 1).padStart(3, '0'),
    m: (date) => two(date.getUTCMonth() + 1),
    d: (date) => two(date.getUTCDate()),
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
  return letters.replace(/[a-z]/gi, (letter) => {
    const conversion = TIME_CONVERSIONS.get(letter) ?? '';
    return typeof conversion === 'string' ? formatTime(conversion, date) : conversion(date);
  });
}
