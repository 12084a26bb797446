import { noSuchChoice } from '../../lib/errors/text-functions.js';
import { constant, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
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
 * The strings, and the elements of the arrays, that follow `separator`, joined by it. NULLs among them are left out.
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
        joined = joined === null ? text : joined + separator + text;
        checkSize(joined.length);
      }
      return joined;
    };
    return (separator: string, ...parts: Part[]) => join(separator, parts) ?? '';
  },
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
 * The choice numbered `index`, from 1, among the strings or binary values that follow it. If there is no such choice
 * it fails, or with ANSI mode off gives NULL.
 * @example sql`SELECT elt(2, 'gold', 'silver', 'bronze')` // silver
 */
export const elt = rewrite({
  args: [INT, TEXT_OR_BYTES],
  rest: TEXT_OR_BYTES,
  coerce({ types }) {
    const isMixed = types.slice(1).some(({ kind }) => kind !== 'binary');
    return types.map(({ kind }, index) => (index > 0 && isMixed && kind === 'binary' ? STRING : undefined));
  },
  returns: ruled<OrNull<Fixed<string | Uint8Array>>>(),
  into: (_, call) => pickChoice(call),
});
