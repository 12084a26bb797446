// Reads a datetime pattern into its parts. The letters are java.time's, less those that Spark refuses.
import { invalidPattern, legacyPattern, weekBasedPattern } from '../../errors/datetime.js';
import type { SparkError } from '../../errors/spark-error.js';
import type { LocaleNames } from './locale-names.js';

/** A field goes by its pattern letter, with `u` for the year that counts through zero and `y` for the year of an era. */
export interface NumberPart {
  readonly kind: 'number';
  readonly field: string;
  readonly least: number;
  readonly most: number;
  /** Which signs it takes. `whenWide` needs a plus before more than `least` digits. */
  readonly sign: 'never' | 'minus' | 'whenWide';
}

export interface LetterPart<Kind extends string> {
  readonly kind: Kind;
  readonly letter: string;
  readonly count: number;
}

export type Part =
  | NumberPart
  | LetterPart<'fraction'>
  | LetterPart<'offset'>
  | LetterPart<'zone'>
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'name'; readonly field: string; readonly names: readonly string[]; readonly first: number }
  | { readonly kind: 'optional'; readonly parts: readonly Part[] };

const MOST_DIGITS = 19;
const DEEPEST_SECTION = 100;
/** The longest run of each letter that is allowed. */
const LONGEST_RUNS = new Map(
  Object.entries({ aF: 1, dhHkKmsV: 2, D: 3, GMLEQqzvO: 4, XxZ: 5, y: 6, S: 9, g: 19 }).flatMap(([letters, most]) =>
    [...letters].map((letter) => [letter, most]),
  ),
);

function letterPart(letter: string, count: number, hasEra: boolean, words: LocaleNames): Part {
  const number = (field: string, most: number, sign: NumberPart['sign']): Part => {
    return { kind: 'number', field, least: count, most, sign };
  };
  const name = (field: string, first: number, short: readonly string[], full = short): Part => {
    return { kind: 'name', field, first, names: count === 4 ? full : short };
  };
  const plain = (field: string, most = 2): Part =>
    count === 1 ? number(field, MOST_DIGITS, 'minus') : number(field, most, 'never');
  if ('XxZO'.includes(letter)) return { kind: 'offset', letter, count };
  if ('Vzv'.includes(letter)) return { kind: 'zone', letter, count };
  switch (letter) {
    case 'y':
      if (count === 2) return plain(hasEra ? 'y' : 'u');
      return number(hasEra ? 'y' : 'u', MOST_DIGITS, count < 4 ? 'minus' : 'whenWide');
    case 'M':
    case 'L':
      return count < 3 ? plain('M') : name('M', 1, words.shortMonths, words.months);
    case 'Q':
    case 'q': {
      const full = ['1st', '2nd', '3rd', '4th'].map((ordinal) => `${ordinal} quarter`);
      return count < 3 ? plain('Q') : name('Q', 1, ['Q1', 'Q2', 'Q3', 'Q4'], full);
    }
    case 'G':
      return name('G', 0, ['BC', 'AD'], ['Before Christ', 'Anno Domini']);
    case 'E':
      return name('E', 0, words.shortDays, words.days);
    case 'a':
      return name('a', 0, ['AM', 'PM']);
    case 'S':
      return { kind: 'fraction', letter, count };
    case 'g':
      return number('g', MOST_DIGITS, 'minus');
    default:
      return plain(letter, letter === 'D' ? 3 : 2);
  }
}

/** Spark tells apart the bad patterns that Java's old SimpleDateFormat would take. */
function refusal(pattern: string, unquoted: string, problem: string): SparkError {
  const wasValid = !/[^\W\d_GyMdkHmsSEDFwWahKzZYuXL]|X{4}|'/.test(unquoted);
  if (wasValid) return legacyPattern(pattern, problem);
  return (/[YWwuec]/.test(unquoted) ? weekBasedPattern : invalidPattern)(pattern, problem);
}

function letterProblem(letter: string, count: number, forParsing: boolean): string | undefined {
  const most = LONGEST_RUNS.get(letter);
  if (most === undefined) {
    return 'YWwuec'.includes(letter) ? `${letter} is week-based, so use extract` : `${letter} is no pattern letter`;
  }
  if (forParsing && 'EFQq'.includes(letter)) return `${letter} can be written but not parsed`;
  const unused = (letter === 'V' && count === 1) || ('Ov'.includes(letter) && (count === 2 || count === 3));
  return count > most || unused ? `${letter} cannot stand ${count} times in a row` : undefined;
}

export function patternParts(pattern: string, forParsing: boolean, words: LocaleNames): readonly Part[] {
  const unquoted = pattern.replace(/'[^']*'/g, ' ');
  const hasEra = unquoted.includes('G');
  const sections: Part[][] = [[]];
  for (const [token, quoted, letter] of pattern.matchAll(/'((?:[^']|'')*)'|([A-Za-z])\2*|./gs)) {
    const parts = sections[sections.length - 1];
    if (letter) {
      const problem = letterProblem(letter, token.length, forParsing);
      if (problem) throw refusal(pattern, unquoted, problem);
      parts.push(letterPart(letter, token.length, hasEra, words));
    } else if (quoted !== undefined) {
      parts.push({ kind: 'literal', text: quoted === '' ? "'" : quoted.replaceAll("''", "'") });
    } else if (token === '[' && sections.length <= DEEPEST_SECTION) {
      sections.push([]);
      parts.push({ kind: 'optional', parts: sections[sections.length - 1] });
    } else if (token === ']' && sections.length > 1) sections.pop();
    else if ("'[]{}#".includes(token)) throw refusal(pattern, unquoted, `${token} is unmatched or reserved`);
    else parts.push({ kind: 'literal', text: token });
  }
  return sections[0];
}

/** How the letters X, x, Z and O write an offset. `gmt` is `GMT+1` when short and `GMT+01:00` when full. */
export interface OffsetStyle {
  readonly gmt?: 'short' | 'full';
  readonly zero: string;
  readonly separator: string;
  readonly needsMinutes: boolean;
  readonly takesSeconds: boolean;
}

export function offsetStyle({ letter, count }: LetterPart<'offset'>): OffsetStyle {
  if (letter === 'O' || (letter === 'Z' && count === 4)) {
    return {
      gmt: count === 1 ? 'short' : 'full',
      zero: 'GMT',
      separator: ':',
      needsMinutes: count > 1,
      takesSeconds: true,
    };
  }
  const width = letter === 'Z' && count < 4 ? 2 : count;
  const separator = width === 3 || width === 5 ? ':' : '';
  const digits = width === 1 ? '+00' : `+00${separator}00`;
  const zero = letter === 'X' || (letter === 'Z' && count === 5) ? 'Z' : digits;
  return { zero, separator, needsMinutes: width > 1, takesSeconds: width > 3 };
}
