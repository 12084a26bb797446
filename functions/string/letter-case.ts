import { kernels } from '../../lib/expression/vector-kernels.js';
import { wordCapitalizer } from '../../lib/values/text/letter-case.js';
import { scalar, synonym } from '../define/index.js';
import { TEXT, collationAt } from './parameters.js';

const toUpper = (text: string): string => text.toUpperCase();
const toLower = (text: string): string => text.toLowerCase();

/**
 * `text` in upper case.
 * @param text The text to change.
 * @see collate
 * @example fromColumns({ town: ['Tromsø', 'new YORK', null] }).select(F.upper('town')) // TROMSØ; NEW YORK; NULL
 * @example sql`SELECT upper('Straße')` // STRASSE
 */
export const upper = scalar({
  args: [TEXT],
  copiesText: true,
  returns: TEXT,
  kernel: toUpper,
  vectorized: () => kernels().vectorCaseChange(toUpper),
});

/**
 * Another name for {@link upper}.
 * @example fromColumns({ town: ['Tromsø', 'new YORK', null] }).select(F.ucase('town')) // TROMSØ; NEW YORK; NULL
 * @example sql`SELECT ucase('oslo')` // OSLO
 */
export const ucase = synonym(upper);

/**
 * `text` in lower case.
 * @param text The text to change.
 * @see collate
 * @example fromColumns({ town: ['Tromsø', 'new YORK', null] }).select(F.lower('town')) // tromsø; new york; NULL
 * @example sql`SELECT lower('ÅLESUND')` // ålesund
 */
export const lower = scalar({
  args: [TEXT],
  copiesText: true,
  returns: TEXT,
  kernel: toLower,
  vectorized: () => kernels().vectorCaseChange(toLower),
});

/**
 * Another name for {@link lower}.
 * @example fromColumns({ town: ['Tromsø', 'new YORK', null] }).select(F.lcase('town')) // tromsø; new york; NULL
 * @example sql`SELECT lcase('OSLO')` // oslo
 */
export const lcase = synonym(lower);

/**
 * `text` with a capital after each space and at its start, and lower case elsewhere.
 * @param text The text to change.
 * @example fromColumns({ town: ['Tromsø', 'new YORK', null] }).select(F.initcap('town')) // Tromsø; New York; NULL
 * @example sql`SELECT initcap('nEW york-city')` // New York-city
 */
export const initcap = scalar({ args: [TEXT], returns: TEXT, prepare: (call) => wordCapitalizer(collationAt(call)) });
