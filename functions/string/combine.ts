import { noSuchChoice } from '../../lib/errors/text-functions.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { constant, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { joinTexts } from '../../lib/values/text/utf8.js';
import {
  ArrayType,
  BOOLEAN,
  type Call,
  type Fixed,
  INT,
  type OrNull,
  STRING,
  defineOperation,
  fixedOperation,
  literal,
  oneOf,
  orNull,
  rewrite,
  ruled,
  scalar,
  sizeCheck,
} from '../define/index.js';
import { TEXT, TEXT_OR_BYTES } from './parameters.js';

type Part = string | null | readonly (string | null)[];

/**
 * Strings joined by a separator.
 * @param separator What stands between two of them.
 * @param ...values Strings, or arrays of strings.
 * @nulls NULL values and elements are left out. Only a NULL separator gives NULL.
 * @see format_string
 * @example fromColumns({ street: ['Elm St', null], town: ['Bath', 'Voss'] })
 *   .select(F.concat_ws(', ', 'street', 'town')) // Elm St, Bath; Voss
 * @example sql`SELECT concat_ws('/', 'usr', NULL, array('local', 'bin'))` // usr/local/bin
 */
export const concat_ws = scalar({
  args: [literal(TEXT)],
  rest: orNull(oneOf(new ArrayType(STRING), TEXT)),
  coerce: ({ types }) => types.map(({ kind }) => (kind === 'void' ? STRING : undefined)),
  copiesText: true,
  returns: TEXT,
  nullable: ({ args }) => args[0].nullable,
  prepare(call) {
    const checkSize = sizeCheck(call);
    const join = (separator: string, parts: readonly Part[]): string | null => {
      let joined: string | null = null;
      for (const part of parts) {
        const text = part === null || typeof part === 'string' ? part : join(separator, part);
        if (text === null) continue;
        joined = joined === null ? text : joinTexts(joinTexts(joined, separator), text);
        checkSize(joined.length);
      }
      return joined;
    };
    return (separator: string, ...parts: Part[]) => join(separator, parts) ?? '';
  },
  vectorized: ({ types }) => (types.every(({ kind }) => kind === 'string') ? kernels().vectorConcat(true) : undefined),
});

const IS_CHOICE = fixedOperation('is choice', (given: number, own: number) => given === own);
const NO_CHOICE = defineOperation('no such choice', (ansi: boolean) => (given: number, count: number) => {
  if (ansi) throw noSuchChoice(given, count);
  return null;
});

/** A CASE, so that only the choice that is picked is evaluated. */
function pickChoice({ args: [index, ...choices], settings }: Call): Bound {
  const { type } = choices[0];
  const branches = choices.flatMap((choice, place) => [
    invoke('is choice', BOOLEAN, [index, constant(INT, place + 1)], IS_CHOICE),
    choice,
  ]);
  const outOfRange = invoke('no such choice', type, [index, constant(INT, choices.length)], NO_CHOICE(settings.ansi));
  return { kind: 'case', type, nullable: true, text: '', args: [...branches, outOfRange] };
}

/**
 * One of several strings or binary values, picked by its number.
 * @param index Which one, from 1.
 * @param ...choices One or more values to pick from.
 * @returns BINARY if all the choices are, and otherwise STRING.
 * @nulls The result is NULL if `index` or the chosen value is.
 * @ansi An index with no choice fails. With ANSI mode off it gives NULL.
 * @see element_at, when
 * @example fromColumns({ place: [1, 3] })
 *   .select(F.elt('place', lit('gold'), lit('silver'), lit('bronze'))) // gold; bronze
 * @example sql`SELECT elt(2, 'gold', 'silver', 'bronze')` // silver
 */
export const elt = rewrite({
  args: [INT, TEXT_OR_BYTES],
  rest: TEXT_OR_BYTES,
  coerce({ types, settings }) {
    const isText =
      settings.flag('spark.sql.function.eltOutputAsString') || types.slice(1).some(({ kind }) => kind !== 'binary');
    return types.map(({ kind }, index) => (index > 0 && isText && kind === 'binary' ? STRING : undefined));
  },
  returns: ruled<OrNull<Fixed<string | Uint8Array>>>(),
  into: (_, call) => pickChoice(call),
});
