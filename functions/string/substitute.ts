import { typeMismatch } from '../../lib/errors/arguments.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { widthAt } from '../../lib/values/text/code-points.js';
import { splitOn } from '../../lib/values/text/search.js';
import { boundedCache } from '../../lib/values/bounded-cache.js';
import type { Collation } from '../../lib/values/text/collation.js';
import { buildText } from '../../lib/values/text/units.js';
import { repairText, withStraysJoined } from '../../lib/values/text/utf8.js';
import { constant, exactly, literal, orNull, scalar, sizeCheck, withDefault } from '../define/index.js';
import { TEXT, searchOf, searchedCollation, withNeedle } from './parameters.js';

const TABLES_KEPT = 64;

/**
 * A text with each occurrence of another replaced.
 * @param text The text to change.
 * @param search What to look for: plain text, not a pattern.
 * @param [replacement] What takes its place: by default nothing.
 * @example fromColumns({ price: ['2,50', '8'] }).select(F.replace('price', lit(','), lit('.'))) // 2.50; 8
 * @example sql`SELECT replace('1 200 000', ' ', ',')` // 1,200,000
 */
export const replace = scalar({
  args: [TEXT, TEXT, withDefault(TEXT, '')],
  copiesText: true,
  returns: TEXT,
  prepare(call) {
    const [search, checkSize] = [searchOf(call), sizeCheck(call)];
    return (text: string, unwanted: string, replacement: string) => {
      const parts = splitOn(search, text, unwanted);
      checkSize((parts.length - 1) * replacement.length);
      return parts.length > 1 ? withStraysJoined(parts.join(replacement)) : text;
    };
  },
  vectorized: withNeedle(1, (needle, call) => kernels().vectorReplace(needle, call.constant(2)), 1),
});

function translator({ family, compare }: Collation, from: string, to: string): (text: string) => string {
  const [sources, targets] = [[...from], [...to]];
  const translated = (character: string): string => {
    const index =
      family === 'binary'
        ? sources.indexOf(character)
        : sources.findIndex((source) => compare(source, character) === 0);
    if (index < 0) return character;
    // Spark marks a deletion with NUL, so a NUL among the targets deletes too.
    return index >= targets.length || targets[index] === '\0' ? '' : targets[index];
  };
  if (family === 'linguistic') return (text) => text.replace(/[^]\p{M}*/gu, translated);
  const ofAscii = new Array<string | undefined>(0x80).fill(undefined);
  return (text) => {
    let result = '';
    let copied = 0;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      const character = code < 0x80 ? text[at] : text.slice(at, at + widthAt(text, at));
      const target = code < 0x80 ? (ofAscii[code] ??= translated(character)) : translated(character);
      if (target !== character) {
        result += text.slice(copied, at) + target;
        copied = at + character.length;
      }
      at += character.length;
    }
    return result + text.slice(copied);
  };
}

/**
 * A text with some characters changed to others.
 * @param text The text to change.
 * @param from The characters to change.
 * @param to Their replacements, in the same order. A character that has none is removed.
 * @example fromColumns({ town: ['Tromsø', 'Ålesund'] }).select(F.translate('town', 'øÅ', 'oA')) // Tromso; Alesund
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
    return (text: string, from: string, to: string) => translators(from)(to)(repairText(text));
  },
});

const MASKED_KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[^]/];

const maskCharacter = (initial: string | null) => orNull(constant(exactly(withDefault(TEXT, initial))));

/**
 * A text with its letters and digits hidden.
 * @param str The text to hide.
 * @param [upperChar] What stands for a capital: by default `X`.
 * @param [lowerChar] What stands for a small letter: by default `x`.
 * @param [digitChar] What stands for a digit: by default `n`.
 * @param [otherChar] What stands for any other character: by default NULL.
 * @nulls A NULL replacement leaves that kind of character as it is.
 * @example fromColumns({ plate: ['EV-42 abc'] }).select(F.mask('plate')) // XX-nn xxx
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
  prepare(call) {
    const covers = MASKED_KINDS.map((_, kind) => call.constant(kind + 1) as string | null);
    // Spark goes by UTF-16 unit here, so a character beyond the basic plane counts as two others.
    const masked = (unit: number): number => {
      const cover = covers[MASKED_KINDS.findIndex((kind) => kind.test(String.fromCharCode(unit)))];
      return cover === null ? unit : (cover.length === 1 ? cover : '?').charCodeAt(0);
    };
    const ofAscii = Array.from({ length: 0x80 }, (_, unit) => masked(unit));
    return (text: string) =>
      buildText(text.length, (at) => {
        const unit = text.charCodeAt(at);
        return unit < 0x80 ? ofAscii[unit] : masked(unit);
      });
  },
});
