// The types of what readers and writers take and give.
import type { AllNullable, RowOfDdl } from '../../functions/typing/ddl.js';
import type { FactOf } from '../../functions/typing/lenient.js';
import type { NoSuch } from '../../functions/typing/mistakes.js';
import type { IsLiteral } from '../../functions/typing/row.js';
import type { NamedFormat } from '../../lib/formats/option-names.js';
import type { WriteOptionsOf } from '../format-options.js';
import type { ReadArguments } from '../reader.js';
import type { Inferring, NameIn } from './checks.js';
import type { AllIn, Keyword } from './keywords.js';
import type { UsingNames } from './steps.js';

type BuiltIn = 'csv' | 'json' | 'xml' | 'text' | 'parquet' | 'avro' | 'arrow' | 'excel' | 'delta';

/** A format of files. A cluster may have others. */
export type FormatName = BuiltIn | (string & {});

/** What a write does if its path exists. Letter case does not matter. */
export type SaveModeName = 'error' | 'overwrite' | 'append' | 'ignore' | (string & {});

/** What a reader does with a damaged row. Letter case does not matter. */
export type ParseModeName = 'FAILFAST' | 'PERMISSIVE' | 'DROPMALFORMED' | (string & {});

type Written<Text> = Text extends string ? (IsLiteral<Text> extends true ? Text : never) : never;
type NoneOf<Text, Words> = Text extends string ? (Lowercase<Text> extends Words ? never : Text) : never;

/** A word, and that word less each one of its letters. Two words that are one slip apart share one of these. */
type Deletions<Word, Before extends string = '', Found = Word> = Word extends `${infer First}${infer Rest}`
  ? Deletions<Rest, `${Before}${First}`, Found | `${Before}${Rest}`>
  : Found;
type DeletionsOfEach<Words> = Words extends unknown ? Deletions<Words> : never;

type Slips<Name> = Name extends string
  ? [Extract<Deletions<Lowercase<Name>>, DeletionsOfEach<BuiltIn>>] extends [never]
    ? never
    : Name
  : never;

/** As a cluster's formats cannot be listed, only a name that is one slip from a built-in one is refused. */
export type KnownFormat<Name> = NoSuch<'format', Slips<NoneOf<Written<Name>, BuiltIn>>>;

export type KnownSaveMode<Mode> = NoSuch<
  'mode',
  NoneOf<Written<Mode>, 'error' | 'errorifexists' | 'default' | 'overwrite' | 'append' | 'ignore'>
>;

/** From a choice between two objects, only one is inferred as `Options`, so the other passes as the format's. */
export type CheckedWrite<Options, Columns, Format extends NamedFormat = NamedFormat> = (
  Options | WriteOptionsOf<Format>
) &
  KnownSaveMode<Keyword<Options, 'mode'>> &
  KnownFormat<Keyword<Options, 'format'>> &
  AllIn<UsingNames<Keyword<Options, 'partitionBy'>>, FactOf<Columns>>;

/** A generic row may have more columns than its constraint lists, so any name passes there. */
export type EachPartition<Given, Columns> = {
  [Index in keyof Given]: Inferring<
    Given[Index],
    (Given[Index] | NameIn<FactOf<Columns>>) & AllIn<UsingNames<Given[Index]>, FactOf<Columns>>
  >;
};

/** The readers share this constraint, or a choice between two, as in `read[format]`, could not be called. */
export type AnyArguments = readonly unknown[];

type Last<Args> = Args extends readonly [...unknown[], infer Options] ? Options : never;

/** A reader's arguments, from which `Args` is inferred. */
export type Reading<Args, Options> = Inferring<Args, ReadArguments<Options>>;

/** The same for a reader that takes a `mode`. */
export type CheckedRead<Args, Options> = Inferring<
  Args,
  ReadArguments<Options> &
    NoSuch<'mode', NoneOf<Written<Keyword<Last<Args>, 'mode'>>, 'failfast' | 'permissive' | 'dropmalformed'>>
>;

/** The row that a schema's DDL text gives. */
type RowUnder<Schema> = [Written<Schema>] extends [never] ? unknown : RowOfDdl<AllNullable<Schema & string>>;

/**
 * The columns that a read is known to give. With a type argument, `Args` is not inferred, and none are.
 * @typeParam Schema A `Lenient` of what `schema()` was given.
 */
export type RowRead<Schema, Args> = [AnyArguments] extends [Args]
  ? unknown
  : RowUnder<Keyword<Last<Args>, 'schema', FactOf<Schema>>>;
