// A row type is taken apart into a union of entries, changed, and put together again. A row made that way does not
// refer to the one before it, so the compiler's work on a step does not grow with the length of the chain.

export interface Entry<Name extends string = string, Js = unknown> {
  readonly name: Name;
  readonly js: Js;
}

/** Stands for columns whose names the compiler cannot know. */
export type OpenEntry = Entry;

/** Whether a string type is some known names, as opposed to `string` or a pattern. */
export type IsLiteral<Name extends string> = Record<never, never> extends Record<Name, 0> ? false : true;

export type IsUnion<All, Each = All> = Each extends unknown ? ([All] extends [Each] ? false : true) : never;

/** Whether a row may have columns that its type does not list. */
export type IsOpen<Row> = [keyof Row] extends [never] ? true : string extends keyof Row ? true : false;

/** `undefined` comes back as `null`, and `any` as `unknown`. */
export type Present<Js> = unknown extends Js ? unknown : Js extends undefined ? null : Js;

/** The names that a row type lists, even if it is open. */
export type ListedNames<Row> = keyof { [Name in keyof Row as IsLiteral<Name & string> extends true ? Name : never]: 0 };

/** An entry whose value type is worked out now, so that it holds on to nothing else. */
export type EntryOf<Name extends string, Js> = Name extends unknown
  ? IsLiteral<Name> extends true
    ? Entry<Name, Js>
    : OpenEntry
  : never;

/** It does not mention the row, so the compiler works it out once for a column and not at each step. */
type ColumnEntry<Name, Declared> = Name extends string | number
  ? [Present<Declared>] extends [infer Js]
    ? Entry<`${Name}`, Js>
    : never
  : never;

type EntriesNamed<Row, Names extends keyof Row> = { [Name in Names]-?: ColumnEntry<Name, Row[Name]> }[Names];

export type EntriesOf<Row> =
  IsOpen<Row> extends true ? EntriesNamed<Row, ListedNames<Row> & keyof Row> | OpenEntry : EntriesNamed<Row, keyof Row>;

// Taking an object out of a property makes editors show the object itself in place of the name of its alias.
type ByName<Entries extends Entry> = { row: { [Each in Entries as Each['name']]: Each['js'] } }['row'];
type Listed<Names extends keyof Values, Values> = { row: { [Name in Names]: Values[Name] } }['row'];

/** The compiler works out the keys of `ByName` anew at each use, so a closed row lists them once. */
export type RowOf<Entries> = [Entries] extends [infer All extends Entry]
  ? string extends All['name']
    ? ByName<All>
    : Listed<keyof ByName<All>, ByName<All>>
  : never;

/** The names that a row has, which for an open row is any. */
export type NamesOf<Row> = IsOpen<Row> extends true ? string : keyof Row & string;

/** The entries that have none of `Names`, in any letter case. An unknown name removes none. */
export type Without<Entries, Names extends string> =
  IsLiteral<Names> extends false
    ? Entries
    : [Lowercase<(Entries & Entry)['name']> & Lowercase<Names>] extends [never]
      ? Entries
      : EachUnless<Entries, Lowercase<Names>>;

type EachUnless<Entries, Names> =
  Entries extends Entry<infer Name> ? (Lowercase<Name> extends Names ? never : Entries) : never;

export type Nullable<Entries> = Entries extends Entry<infer Name, infer Js> ? Entry<Name, Js | null> : never;
