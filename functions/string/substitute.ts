import { typeMismatch } from '../../lib/errors/arguments.js';
import { splitOn } from '../../lib/values/text/search.js';
import { boundedCache } from '../../lib/values/bounded-cache.js';
import type { Collation } from '../../lib/values/text/collation.js';
import { constant, exactly, literal, orNull, scalar, withDefault } from '../define/index.js';
import { TEXT, searchOf, searchedCollation, sizeCheck } from './parameters.js';

const TABLES_KEPT = 64;

/**
 * `text` with each occurrence of `search` changed to `replacement`, or by default removed.
 * @example sql`SELECT replace('1 200 000', ' ', ',')` // 1,200,000
 */
export const replace = scalar({
  args: [TEXT, TEXT, withDefault(TEXT, '')],
  returns: TEXT,
  prepare(call) {
    const [search, checkSize] = [searchOf(call), sizeCheck(call)];
    return (text: string, unwanted: string, replacement: string) => {
      const parts = splitOn(search, text, unwanted);
      checkSize((parts.length - 1) * replacement.length);
      return parts.join(replacement);
    };
  },
});

function translator({ family, compare }: Collation, from: string, to: string): (character: string) => string {
  const [sources, targets] = [[...from], [...to]];
  // Spark marks a deletion with NUL, so a NUL among the targets deletes too.
  const target = (index: number): string => (index >= targets.length || targets[index] === '\0' ? '' : targets[index]);
  return (character) => {
    const index =
      family === 'binary'
        ? sources.indexOf(character)
        : sources.findIndex((source) => compare(source, character) === 0);
    return index < 0 ? character : target(index);
  };
}

/**
 * `text` with each character that is in `from` changed to the one at the same place in `to`, or removed if `to` is
 * shorter.
 * @example sql`SELECT translate('(555) 010', ' ()', '-')` // 555-010
 */
export const translate = scalar({
  args: [TEXT, literal(TEXT), literal(TEXT)],
  returns: TEXT,
  prepare(call) {
    const collation = searchedCollation(call);
    const translators = boundedCache(TABLES_KEPT, (from: string) =>
      boundedCache(TABLES_KEPT, (to: string) => translator(collation, from, to)),
    );
    return (text: string, from: string, to: string) => {
      const translated = translators(from)(to);
      let result = '';
      const characters = collation.family === 'linguistic' ? (text.match(/[^]\p{M}*/gu) ?? []) : text;
      for (const character of characters) result += translated(character);
      return result;
    };
  },
});

const maskCharacter = (initial: string | null) => orNull(constant(exactly(withDefault(TEXT, initial))));

/**
 * `text` with its capitals changed to `upperChar` (X), its small letters to `lowerChar` (x), its digits to `digitChar`
 * (n) and the rest to `otherChar` (NULL). NULL leaves that kind as it is.
 * @example sql`SELECT mask('Card 4111-a')` // Xxxx nnnn-x
 */
export const mask = scalar({
  args: [exactly(TEXT), maskCharacter('X'), maskCharacter('x'), maskCharacter('n'), maskCharacter(null)],
  names: ['str', 'upperChar', 'lowerChar', 'digitChar', 'otherChar'],
  returns: TEXT,
  nullable: true,
  check(call) {
    for (let index = 1; index < call.args.length; index++) {
      const given = call.constant(index);
      if (typeof given === 'string' && [...given].length !== 1) {
        throw typeMismatch('INPUT_SIZE_NOT_ONE', `Argument ${index + 1} of \`mask\` must be one character.`);
      }
    }
  },
  kernel(text, upper, lower, digit, other) {
    let masked = '';
    // Spark goes by UTF-16 unit here, so a character beyond the basic plane counts as two others.
    for (let at = 0; at < text.length; at++) {
      const unit = text[at];
      const cover = /\p{Lu}/u.test(unit) ? upper : /\p{Ll}/u.test(unit) ? lower : /\p{Nd}/u.test(unit) ? digit : other;
      masked += cover === null ? unit : cover.length === 1 ? cover : '?';
    }
    return masked;
  },
});
