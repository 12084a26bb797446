// Reads DDL text in the compiler. What it cannot read is `unknown`.
import type { Decimal } from 'decimal.js';
import type { VariantValue } from '../../lib/js/variant-value.js';
import type { JsOfType } from './js-values.js';
import type { Entry, IsLiteral, OpenEntry, RowOf } from './row.js';

type Space = ' ' | '\n' | '\t' | '\r';
type Trim<Text> = TrimEnd<TrimStart<Text>>;
type TrimStart<Text> = Text extends `${Space}${infer Rest}` ? TrimStart<Rest> : Text;
type TrimEnd<Text> = Text extends `${infer Rest}${Space}` ? TrimEnd<Rest> : Text;

type NumberWord = 'tinyint' | 'byte' | 'smallint' | 'short' | 'int' | 'integer' | 'bigint' | 'long' | FractionWord;
type FractionWord = 'float' | 'real' | 'double';

type JsOfWord<Word> = Word extends NumberWord
  ? number
  : Word extends 'string' | `string collate ${string}` | `${'char' | 'varchar'}(${string})`
    ? string
    : Word extends 'boolean'
      ? boolean
      : Word extends 'date' | 'timestamp' | 'timestamp_ltz' | 'timestamp_ntz'
        ? Date
        : Word extends `${'decimal' | 'dec' | 'numeric'}${'' | `(${string})`}`
          ? Decimal
          : Word extends 'binary'
            ? Uint8Array
            : Word extends 'variant'
              ? VariantValue
              : unknown;

type JsOfText<Text extends string> = Text extends `${infer Outer}<${infer Inner}>`
  ? Lowercase<Outer> extends 'array'
    ? (JsOfDdl<Inner> | null)[]
    : Lowercase<Outer> extends 'struct'
      ? RowOfDdl<Inner>
      : Split<Inner> extends [infer Key, infer Item]
        ? Map<JsOfDdl<Key>, JsOfDdl<Item> | null>
        : unknown
  : JsOfWord<Lowercase<Text>>;

/** The JS type of a data type or of its DDL text, NULL aside. */
export type JsOfDdl<Type> = Type extends string ? JsOfText<Trim<Type> & string> : JsOfType<Type>;

type Count<Text, Mark extends string, Seen extends 0[] = []> = Text extends `${string}${Mark}${infer Rest}`
  ? Count<Rest, Mark, [...Seen, 0]>
  : Seen['length'];
type Balanced<Text> = [Count<Text, '<'>, Count<Text, '('>] extends [Count<Text, '>'>, Count<Text, ')'>] ? true : false;

/** Splits at the commas that are outside all brackets. */
type Split<Text, Held extends string = '', Done extends string[] = []> = Text extends `${infer Head},${infer Rest}`
  ? Balanced<`${Held}${Head}`> extends true
    ? Split<Rest, '', [...Done, `${Held}${Head}`]>
    : Split<Rest, `${Held}${Head},`, Done>
  : [...Done, `${Held}${Text & string}`];

type Declared<Name extends string, Type> = Type extends `${infer Bare} ${'NOT NULL' | 'not null'}`
  ? Entry<Name, JsOfDdl<Bare>>
  : Entry<Name, JsOfDdl<Type> | null>;

type FieldEntry<Text> = Text extends `\`${infer Name}\`${infer Type}`
  ? Declared<Name, Type extends `:${infer Rest}` ? Rest : Type>
  : Text extends `${infer Name}:${infer Type}`
    ? Trim<Name> extends `${string}${Space}${string}`
      ? SpacedEntry<Text>
      : Declared<Trim<Name> & string, Type>
    : SpacedEntry<Text>;

type SpacedEntry<Text> = Text extends `${infer Name} ${infer Type}`
  ? Name extends `${string}${Space}${string}`
    ? OpenEntry
    : Declared<Name, Type>
  : OpenEntry;

type FieldEntries<Texts> = Texts extends unknown ? FieldEntry<Trim<Texts>> : never;

/** The row type of a schema's DDL text. */
export type RowOfDdl<Text extends string> =
  IsLiteral<Text> extends false
    ? RowOf<OpenEntry>
    : Text extends `${'struct' | 'STRUCT'}<${infer Fields}>`
      ? RowOfDdl<Fields>
      : Text extends `${string}'${string}`
        ? RowOf<OpenEntry>
        : RowOf<FieldEntries<Split<Text>[number]>>;
