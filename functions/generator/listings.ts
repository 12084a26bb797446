// Table functions that list what the language has.
import { KEYWORDS } from '../../lib/sql/keywords.js';
import { collationLocaleNames } from '../../lib/values/text/collation-locales.js';
import { BOOLEAN, STRING, type Value, field, generator } from '../define/index.js';

/** The version of the collation rules that Spark 4.0 reports. */
const ICU_VERSION = '76.1.0.0';
const VARIANTS = ['', '_AI', '_AI_RTRIM', '_CI', '_CI_AI', '_CI_AI_RTRIM', '_CI_RTRIM', '_RTRIM'];
const COLLATION_COLUMNS = [
  'CATALOG',
  'SCHEMA',
  'NAME',
  'LANGUAGE',
  'COUNTRY',
  'ACCENT_SENSITIVITY',
  'CASE_SENSITIVITY',
  'PAD_ATTRIBUTE',
  'ICU_VERSION',
];
/** `Intl` knows a country only by its two-letter code, which for the others is the start of the longer one. */
const IRREGULAR_COUNTRIES: Partial<Record<string, string>> = {
  AUT: 'AT',
  BIH: 'BA',
  CHN: 'CN',
  ISR: 'IL',
  MAC: 'MO',
  MNE: 'ME',
  SRB: 'RS',
};

/**
 * One row for each keyword of Spark's SQL, with whether it is reserved.
 * @returns The columns `keyword` and `reserved`.
 * @example range(1).select(F.sql_keywords()).where("keyword = 'PIVOT'") // ours: (PIVOT, false)
 * @example sql`SELECT * FROM sql_keywords() WHERE keyword = 'LATERAL'` // (LATERAL, false)
 */
export const sql_keywords = generator({
  args: [],
  prepare: () => {
    const keywords = KEYWORDS.trim().split(/\s/);
    return {
      fields: [field('keyword', STRING, false), field('reserved', BOOLEAN, false)],
      kernel: () => [keywords, keywords.map(() => false)],
    };
  },
});

function collationRow(name: string, language: Value = null, country: Value = null): Value[] {
  return [
    'SYSTEM',
    'BUILTIN',
    name,
    language,
    country,
    name.includes('_AI') ? 'ACCENT_INSENSITIVE' : 'ACCENT_SENSITIVE',
    /_CI|_LCASE/.test(name) ? 'CASE_INSENSITIVE' : 'CASE_SENSITIVE',
    name.endsWith('_RTRIM') ? 'RTRIM' : 'NO_PAD',
    name.startsWith('UTF8') ? null : ICU_VERSION,
  ];
}

function collationRows(): Value[][] {
  const languages = new Intl.DisplayNames('en', { type: 'language' });
  const countries = new Intl.DisplayNames('en', { type: 'region' });
  const ofLocales = collationLocaleNames().flatMap((locale) => {
    const code = /_([A-Z]{3})$/.exec(locale)?.[1];
    const country = code && countries.of(IRREGULAR_COUNTRIES[code] ?? code.slice(0, 2));
    return VARIANTS.map((variant) => collationRow(locale + variant, languages.of(locale.split('_')[0]), country));
  });
  const plain = ['UTF8_BINARY', 'UTF8_LCASE', 'UTF8_BINARY_RTRIM', 'UTF8_LCASE_RTRIM'];
  return [...plain, ...VARIANTS.map((variant) => `UNICODE${variant}`)]
    .map((name) => collationRow(name))
    .concat(ofLocales);
}

/**
 * One row for each collation: its name, its language and country, and what it ignores.
 * @returns The columns `CATALOG`, `SCHEMA`, `NAME`, `LANGUAGE`, `COUNTRY`, `ACCENT_SENSITIVITY`, `CASE_SENSITIVITY`,
 *   `PAD_ATTRIBUTE` and `ICU_VERSION`.
 * @see collate
 * @example range(1).select(F.collations()).where("NAME = 'sv'").select('LANGUAGE') // ours: Swedish
 * @example sql`SELECT LANGUAGE, CASE_SENSITIVITY FROM collations() WHERE NAME = 'sv_CI'` // (Swedish, CASE_INSENSITIVE)
 */
export const collations = generator({
  args: [],
  prepare: () => ({
    fields: COLLATION_COLUMNS.map((name) => field(name, STRING, ['LANGUAGE', 'COUNTRY', 'ICU_VERSION'].includes(name))),
    kernel: () => {
      const rows = collationRows();
      return COLLATION_COLUMNS.map((_, column) => rows.map((row) => row[column]));
    },
  }),
});
