// The words that patterns write and read.
import { unknownLocale } from '../../errors/datetime.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { boundedCache } from '../bounded-cache.js';

/** Months from January, and days from Monday. */
export interface LocaleNames {
  readonly months: readonly string[];
  readonly shortMonths: readonly string[];
  readonly days: readonly string[];
  readonly shortDays: readonly string[];
}

const months = 'January February March April May June July August September October November December'.split(' ');
const days = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const shortened = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));

export const ENGLISH: LocaleNames = { months, shortMonths: shortened(months), days, shortDays: shortened(days) };

/** Where a language inflects its months, Day.js has a function that carries the forms used within a date. */
type MonthNames = readonly string[] | { readonly f: readonly string[] };

interface DayjsLocale {
  readonly months: MonthNames;
  readonly monthsShort?: MonthNames;
  readonly weekdays: readonly string[];
  readonly weekdaysShort?: readonly string[];
}

const dayjsLocale = boundedCache(256, (language: string) =>
  lazyLibrary<DayjsLocale | null>(`dayjs/locale/${language}.js`, () =>
    import(`dayjs/locale/${language}.js`).then(
      (module: { default: DayjsLocale }) => module.default,
      () => null,
    ),
  ),
);

/** Call it where `lazyLibrary` allows: any language but English is loaded on first use. */
export function localeNames(tag = 'en'): LocaleNames {
  const language = tag.toLowerCase().split('-')[0];
  if (language === 'en') return ENGLISH;
  const locale = /^[a-z]{2,3}$/.test(language) ? dayjsLocale(language)() : null;
  if (!locale) throw unknownLocale(tag);
  const listOf = (names: MonthNames): readonly string[] => ('f' in names ? names.f : names);
  const fromMonday = (names: readonly string[]): string[] => [...names.slice(1), names[0]];
  const full = listOf(locale.months);
  if (!Array.isArray(full)) throw unknownLocale(tag);
  return {
    months: full,
    shortMonths: locale.monthsShort ? listOf(locale.monthsShort) : shortened(full),
    days: fromMonday(locale.weekdays),
    shortDays: fromMonday(locale.weekdaysShort ?? shortened(locale.weekdays)),
  };
}
