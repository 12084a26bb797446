import { wordCapitalizer } from '../../lib/values/text/letter-case.js';
import { scalar, synonym } from '../define/index.js';
import { TEXT, collationAt } from './parameters.js';

/**
 * `text` in upper case.
 * @example sql`SELECT upper('Straße')` // STRASSE
 */
export const upper = scalar({ args: [TEXT], copiesText: true, returns: TEXT, kernel: (text) => text.toUpperCase() });

/**
 * Another name for {@link upper}.
 * @example sql`SELECT ucase('oslo')` // OSLO
 */
export const ucase = synonym(upper);

/**
 * `text` in lower case.
 * @example sql`SELECT lower('ÅLESUND')` // ålesund
 */
export const lower = scalar({ args: [TEXT], copiesText: true, returns: TEXT, kernel: (text) => text.toLowerCase() });

/**
 * Another name for {@link lower}.
 * @example sql`SELECT lcase('OSLO')` // oslo
 */
export const lcase = synonym(lower);

/**
 * `text` with a capital after each space and at its start, and lower case elsewhere.
 * @example sql`SELECT initcap('nEW york-city')` // New York-city
 */
export const initcap = scalar({ args: [TEXT], returns: TEXT, prepare: (call) => wordCapitalizer(collationAt(call)) });
