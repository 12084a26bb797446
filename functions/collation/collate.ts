import { trimCollationDisabled } from '../../lib/errors/collations.js';
import { constantTextRequired, textRequired } from '../../lib/errors/text-functions.js';
import { constant } from '../../lib/plan/bound-nodes.js';
import { INDETERMINATE, collationOf } from '../../lib/values/text/collation.js';
import {
  ANY,
  type Argument,
  type Call,
  type DataType,
  STRING,
  StringType,
  computed,
  exactly,
  literal,
  rewrite,
  scalar,
} from '../define/index.js';

function namedType(call: Call): DataType {
  const given = call.constant(1);
  if (given === undefined) throw constantTextRequired(call.name, 'collation');
  if (typeof given !== 'string') throw textRequired(call.name, 'collation');
  const { name, ignoresTrailingSpaces } = collationOf(given === INDETERMINATE ? given.toUpperCase() : given);
  if (ignoresTrailingSpaces && !call.settings.flag('spark.sql.collation.trim.enabled'))
    throw trimCollationDisabled(name);
  return new StringType(name);
}

/**
 * `text`, to be compared, sorted and grouped by a collation.
 * @param text The text.
 * @param name UTF8_BINARY, UTF8_LCASE, UNICODE or a language such as `sv`. After the last two, `_CI` ignores case and
 *   `_AI` accents. `_RTRIM` ignores trailing spaces, if `spark.sql.collation.trim.enabled` is set.
 * @returns A STRING of that collation.
 * @sql collate(text, name)
 * @sql text COLLATE name
 * @see collations
 * @example fromColumns({ town: ['OSLO', 'Voss'] }).select(F.collate('town', 'UTF8_LCASE').eq('oslo')) // true; false
 * @example sql`SELECT collate('Café', 'UNICODE_CI_AI') = 'CAFE'` // true
 */
export const collate = scalar({
  args: [exactly(STRING), literal(ANY)],
  collationStrength: 'explicit',
  returns: computed<Argument<0>>(namedType),
  display: ([text, name]) => `collate(${text}, ${name.replace(/^system\.builtin\./i, '')})`,
  prepare: () => (text: string) => text,
});

/**
 * The full name of the collation of `text`.
 * @param text The text, of which only the type matters.
 * @nulls A NULL has a type too, so the result is never NULL.
 * @example fromColumns({ town: ['Oslo'] }).select(F.collation('town')) // SYSTEM.BUILTIN.UTF8_BINARY
 * @example sql`SELECT collation('a' COLLATE sv_ci)` // SYSTEM.BUILTIN.sv_CI
 */
export const collation = rewrite({
  args: [exactly(STRING)],
  returns: STRING,
  nullable: false,
  into(_, { types: [type] }) {
    const name = (type as StringType).collation;
    return constant(STRING, name === INDETERMINATE ? name : `SYSTEM.BUILTIN.${name}`);
  },
});
