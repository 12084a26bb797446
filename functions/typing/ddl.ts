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
    : Trim<Text> extends `${'struct' | 'Struct' | 'STRUCT'}${'' | ' '}<${infer Fields}>`
      ? RowOfDdl<Fields>
      : Text extends `${string}${"'" | '"' | '--' | '/*'}${string}`
        ? RowOf<OpenEntry>
        : RowOf<FieldEntries<Split<Text>[number]>>;

/** Files and parsed text can hold NULL anywhere, whatever their schema says. */
export type AllNullable<Text extends string> = Text extends `${infer Before} NOT NULL${infer After}`
  ? AllNullable<`${Before}${After}`>
  : Text extends `${infer Before} not null${infer After}`
    ? AllNullable<`${Before}${After}`>
    : Text;

type JsOfSchemaText<Text extends string> =
  Lowercase<Text> extends `${'array' | 'map' | 'struct'}${'' | ' '}<${string}` | 'variant'
    ? JsOfDdl<Text>
    : Text extends `${'{' | '"'}${string}`
      ? unknown
      : RowOfDdl<Text>;

/** The JS type of what `from_json` and its kin give for a schema: a data type, a list of fields, or a type's text. */
export type JsOfSchema<Schema> = Schema extends string
  ? IsLiteral<Schema> extends true
    ? JsOfSchemaText<AllNullable<Trim<Schema> & string>>
    : unknown
  : JsOfType<Schema>;

type TypeWord =
  | NumberWord
  | 'boolean'
  | 'string'
  | 'binary'
  | 'date'
  | `timestamp${'' | '_ltz' | '_ntz'}`
  | 'decimal'
  | 'dec'
  | 'numeric'
  | 'char'
  | 'character'
  | 'varchar'
  | 'interval'
  | 'variant'
  | 'void';

/** Types that editors offer. */
export type CommonType = Exclude<TypeWord, 'dec' | 'char' | 'character' | 'varchar'>;

type UnknownWord<Text> = Text extends `array<${infer Element}>`
  ? UnknownWord<Element>
  : Text extends `map<${infer Key},${infer Item}>`
    ? UnknownWord<Key> | UnknownWord<TrimStart<Item>>
    : Text extends `${string}${Space | '<' | '>' | ':' | '`' | '/' | '-'}${string}`
      ? never
      : Text extends `${infer Word}(${string}`
        ? Exclude<Word, TypeWord>
        : Text extends `${string}${')' | ','}${string}`
          ? never
          : Exclude<Text, TypeWord>;

/** The words in a type's text that are sure to be no type. */
export type UnknownTypes<Type> = Type extends string
  ? IsLiteral<Type> extends true
    ? UnknownWord<Lowercase<Type>>
    : never
  : never;
