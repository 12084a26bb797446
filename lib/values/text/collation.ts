import { indeterminateCollation, invalidCollationName } from '../../errors/collations.js';
import { boundedCache } from '../bounded-cache.js';
import { compareCodePoints } from './code-points.js';
import { collationLocale } from './collation-locales.js';
import { createRepresentatives } from './representatives.js';

/** A way to compare text. */
export interface Collation {
  /** As Spark spells it. */
  readonly name: string;
  /** What is compared: code points, those of the lower case, or the weights of a language. */
  readonly family: 'binary' | 'lowercase' | 'linguistic';
  /** A BCP 47 tag. */
  readonly locale: string;
  readonly ignoresTrailingSpaces: boolean;
  /** Whether letters that differ in accent are equal while those that differ in case are not. */
  readonly ignoresOnlyAccents: boolean;
  readonly compare: (left: string, right: string) => number;
  /** Gives a function that maps equal texts to one key. Keys from two such functions cannot be compared. */
  createKeyer(): (text: string) => string;
}

/** Stands for the collation of text that mixes two. Such text can be passed on, but not compared. */
export const INDETERMINATE = 'null';

const NAME = /^(?:UTF8_(?<plain>BINARY|LCASE)|(?<locale>.+?))(?<modifiers>(?:_(?:[CA][IS]|RTRIM))*)$/;
/** English has no rules of its own, so it orders as Unicode's root does. `und` would mean the machine's locale. */
const ROOT = { name: 'UNICODE', tag: 'en' };

/** The form in which UTF8_LCASE compares: lower case that does not depend on a letter's place in its word. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return lower.includes('ς') ? lower.replaceAll('ς', 'σ') : lower;
}

export function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 32) end--;
  return text.slice(0, end);
}

function plainCollation(variant: string): Collation {
  const isBinary = variant === 'BINARY';
  return {
    name: `UTF8_${variant}`,
    family: isBinary ? 'binary' : 'lowercase',
    locale: ROOT.tag,
    ignoresTrailingSpaces: false,
    ignoresOnlyAccents: false,
    compare: isBinary ? compareCodePoints : (left, right) => compareCodePoints(foldCase(left), foldCase(right)),
    createKeyer: () => (isBinary ? (text) => text : foldCase),
  };
}

function linguisticCollation(locale: typeof ROOT, ignoresCase: boolean, ignoresAccents: boolean): Collation {
  const sensitivity = ignoresAccents ? (ignoresCase ? 'base' : 'case') : ignoresCase ? 'accent' : 'variant';
  const { compare } = new Intl.Collator([locale.tag, ROOT.tag], { sensitivity });
  return {
    name: `${locale.name}${ignoresCase ? '_CI' : ''}${ignoresAccents ? '_AI' : ''}`,
    family: 'linguistic',
    locale: locale.tag,
    ignoresTrailingSpaces: false,
    ignoresOnlyAccents: sensitivity === 'case',
    compare,
    createKeyer: () => createRepresentatives(compare),
  };
}

function trimming(base: Collation): Collation {
  return {
    ...base,
    name: `${base.name}_RTRIM`,
    ignoresTrailingSpaces: true,
    compare: (left, right) => base.compare(withoutTrailingSpaces(left), withoutTrailingSpaces(right)),
    createKeyer() {
      const keyOf = base.createKeyer();
      return (text) => keyOf(withoutTrailingSpaces(text));
    },
  };
}

function parseCollation(name: string): Collation {
  if (name === INDETERMINATE) throw indeterminateCollation();
  const bare = name.toUpperCase().replace(/^SYSTEM\.BUILTIN\./, '');
  const { plain, locale = '', modifiers = '' } = NAME.exec(bare)?.groups ?? {};
  const words = modifiers.split('_').slice(1);
  // Case, accents and trimming, which the first letter tells apart, may each be named once.
  const repeats = new Set(words.map((word) => word[0])).size < words.length;
  const language = locale === ROOT.name ? ROOT : collationLocale(locale);
  const base = plain
    ? words.every((word) => word === 'RTRIM') && plainCollation(plain)
    : language && linguisticCollation(language, words.includes('CI'), words.includes('AI'));
  if (!base || repeats) throw invalidCollationName(name);
  return words.includes('RTRIM') ? trimming(base) : base;
}

/** The collation of a name in any case. It fails if there is none. */
export const collationOf: (name: string) => Collation = boundedCache(64, parseCollation);
