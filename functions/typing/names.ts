// Finds column names in a row type as the analyzer does: in any letter case, through structs and past qualifiers.
import type { Atom } from './js-values.js';
import type { IsLiteral, IsOpen, Present } from './row.js';

declare const missing: unique symbol;
interface Missing {
  readonly [missing]: true;
}

type IsMissing<Found> = [Extract<Found, Missing>] extends [never] ? false : true;
export type OrElse<Found, Otherwise> = IsMissing<Found> extends true ? Otherwise : Found;

type KeysLike<Keys, Name extends string> = Keys extends string | number
  ? Lowercase<`${Keys}`> extends Lowercase<Name>
    ? Keys
    : never
  : never;

/** The column or field of exactly one name. */
export type Property<Row, Name extends string> = Name extends keyof Row
  ? Present<Row[Name]>
  : IsOpen<Row> extends true
    ? unknown
    : [KeysLike<keyof Row, Name>] extends [never]
      ? Missing
      : Present<Row[KeysLike<keyof Row, Name> & keyof Row]>;

/** What `value.name` gives: a struct's field, a map's value, or the field of each struct in an array. */
export type Member<Js, Name extends string> = unknown extends Js
  ? unknown
  : Js extends null
    ? null
    : Js extends readonly (infer Element)[]
      ? IsMissing<Member<Element, Name>> extends true
        ? Missing
        : Member<Element, Name>[]
      : Js extends ReadonlyMap<unknown, infer Item>
        ? Item | null
        : Js extends Atom | string | number | bigint | boolean
          ? Missing
          : Property<Js, Name>;

type Descend<Js, Path extends string> =
  IsMissing<Js> extends true
    ? Missing
    : Path extends '*'
      ? Js
      : Path extends `${infer Head}.${infer Rest}`
        ? Descend<Member<Js, Head>, Rest>
        : Member<Js, Path>;

type HasMembers<Js> = [Exclude<Js, Missing | Atom | string | number | bigint | boolean | null>] extends [never]
  ? false
  : true;

type Unquoted<Path> = Path extends `\`${infer Name}\`` ? (Name extends `${string}\`${string}` ? never : Name) : never;

/** The value at a path, or for `struct.*` the struct. A first part that names nothing with members is a qualifier. */
export type Lookup<Row, Path extends string> =
  IsLiteral<Path> extends false
    ? unknown
    : Path extends `${string}\`${string}`
      ? [Unquoted<Path>] extends [never]
        ? unknown
        : Property<Row, Unquoted<Path>>
      : Path extends `${infer Head}.${infer Rest}`
        ? HasMembers<Property<Row, Head>> extends true
          ? Descend<Property<Row, Head>, Rest>
          : Lookup<Row, Rest>
        : Path extends '*'
          ? unknown
          : Property<Row, Path>;

/** The name of the column that selecting a path gives. */
export type OutputName<Path extends string> = Path extends `${string}\`${string}`
  ? [Unquoted<Path>] extends [never]
    ? string
    : Unquoted<Path>
  : Path extends `${string}.${infer Rest}`
    ? OutputName<Rest>
    : Path extends '*'
      ? string
      : Path;

/** Names that mean something in any row. */
type Everywhere = '_metadata' | 'grouping__id' | `current_${'date' | 'timestamp' | 'user'}` | 'session_user' | 'user';

type Parts<Path> = Path extends `${infer Head}.${infer Rest}` ? Head | Parts<Rest> : Path;
type Heads<Path extends string> = [Unquoted<Path>] extends [never] ? Parts<Path> : Unquoted<Path>;

/** Those of `Paths` that are neither in the row nor under one of the names in `Also`. */
export type Unresolved<Paths, Row, Also> = Paths extends keyof Row
  ? never
  : Paths extends string
    ? IsMissing<Lookup<Row, Paths>> extends false
      ? never
      : Lowercase<Paths> extends Everywhere | `_metadata.${string}`
        ? never
        : [Extract<Heads<Lowercase<Paths>>, Lowercase<Also & string>>] extends [never]
          ? string extends Also
            ? never
            : Paths
          : never
    : never;
