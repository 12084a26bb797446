// The type of the rows that an action gives, under its options.
import type { Dayjs } from 'dayjs';
import type { Decimal } from 'decimal.js';
import type { Atom } from '../../functions/typing/js-values.js';
import type { VariantValue } from '../../lib/js/variant-value.js';

/** A row whose columns the compiler does not know. */
export type OpenRow = Record<string, unknown>;

type Option<Options, Key> = Key extends keyof Options ? Options[Key] : undefined;

type Chosen<Choice, Json, Usual> = Choice extends 'string'
  ? string
  : Choice extends 'number'
    ? number
    : Choice extends 'dayjs'
      ? Dayjs
      : [Choice, Json] extends [undefined, true]
        ? string
        : Usual;

type AsJson<Js, Big, Dates, Decimals> = Js extends VariantValue
  ? unknown
  : Js extends Map<unknown, infer Item>
    ? Record<string, Restyled<Item, Big, Dates, Decimals, true>>
    : Js extends bigint | Atom
      ? string
      : never;

type Restyled<Js, Big, Dates, Decimals, Json> = Js extends number
  ? number | (true extends Big ? (Json extends true ? string : bigint) : never)
  : Js extends Date
    ? Chosen<Dates, Json, Date>
    : Js extends Decimal
      ? Chosen<Decimals, Json, Decimal>
      : Js extends Atom | bigint | Map<unknown, unknown>
        ? Json extends true
          ? AsJson<Js, Big, Dates, Decimals>
          : Js extends Map<infer Key, infer Item>
            ? Map<Restyled<Key, Big, Dates, Decimals, Json>, Restyled<Item, Big, Dates, Decimals, Json>>
            : Js
        : Js extends string | boolean
          ? Js
          : Js extends object
            ? { [Name in keyof Js]: Restyled<Js[Name], Big, Dates, Decimals, Json> }
            : Js;

type Styled<Row, Big, Dates, Decimals, Json> = [Big | Json, Dates, Decimals] extends [
  false | undefined,
  'date' | undefined,
  'decimal' | undefined,
]
  ? Row
  : Json extends unknown
    ? Restyled<Row, Big, Dates, Decimals, Json>
    : never;

/** Options that are only declared as `CollectOptions` say nothing of `decimals` and `json`, which are then taken as unset. */
type Stated<Options, Key> = undefined extends Option<Options, Key> ? undefined : Option<Options, Key>;

/**
 * `Exact`, in a form that is known to be a `Row` even while it waits for a helper's type parameters. The compiler
 * compares objects at once, so where the two are the same it is just `Row`.
 */
type Within<Row, Exact> = { row: Row } extends { row: Exact }
  ? Row
  : [Exact] extends [infer Narrow extends Row]
    ? Narrow
    : Row;

/** A row as an action gives it. An open one takes any name. */
export type Collected<Row, Options = object, Exact = Row> = Styled<
  Within<Row, Exact>,
  Option<Options, 'bigint'>,
  Option<Options, 'dates'>,
  Stated<Options, 'decimals'>,
  Stated<Options, 'json'>
> &
  ([keyof Row] extends [never] ? OpenRow : unknown);
