// The options of readers and writers. docs/files.md describes each.
import { wrongArgument } from '../lib/errors/api.js';
import type { NamedFormat, OptionName } from '../lib/formats/option-names.js';
import { namedEntriesArgument } from '../lib/js/arguments.js';
import type { StructType } from '../lib/types/data-type.js';
import type { ActionOptions } from './driver.js';
import type { FormatName, ParseModeName, SaveModeName } from './typing/files.js';

export type OptionValue = string | number | boolean | null | undefined;

/** The headers of a request, by name. */
export type RequestHeaders = Readonly<Record<string, string | undefined>> | Iterable<readonly [string, string]>;

/** Any of Spark's options for the format, by its name in any letter case. */
export interface ReadOptions {
  /** DDL text such as `'id INT, name STRING'`, or a struct type. */
  readonly schema?: string | StructType;
  /** Sent with the requests for an http(s) URL, but not after a redirect to another host. */
  readonly headers?: RequestHeaders | OptionValue;
  readonly [option: string]: RequestHeaders | Date | OptionValue | StructType | readonly string[];
}

/** Some formats' options, so that editors offer them. */
type Offered<Format extends NamedFormat> = Readonly<
  Partial<Record<Exclude<OptionName<Format>, 'headers' | 'mode' | 'compression'>, OptionValue | readonly string[]>>
>;

/** The options for reading a format, or any of several. */
export type ReadOptionsOf<Format extends NamedFormat = NamedFormat> = ReadOptions &
  Offered<Format> & { readonly mode?: ParseModeName | Exclude<OptionValue, string> };

/** The options for writing a format, or any of several. */
export type WriteOptionsOf<Format extends NamedFormat = NamedFormat> = WriteOptions & Offered<Format>;

/** An option's name. */
export type AnyOptionName = OptionName<NamedFormat> | (string & {});

/** Which version of a Delta Lake table to read. */
export interface DeltaReadOptions extends ReadOptions {
  readonly versionAsOf?: number | string;
  /** The last version committed by then. Text with no offset is in the session's zone. */
  readonly timestampAsOf?: Date | string;
}

/** The common options of CSV. One that is not given is detected. */
export interface CsvReadOptions extends ReadOptions {
  readonly header?: boolean | string;
  readonly sep?: string;
  readonly encoding?: string;
  /** `true` takes Spark's rules, and `false` leaves every column text. */
  readonly inferSchema?: boolean | string;
  /** The text that stands for NULL, or several. */
  readonly nullValue?: string | readonly string[];
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly decimalSeparator?: string;
  /** The number of lines above the table. */
  readonly skipLines?: number | string;
  /** The number of lines below the table, such as a total. */
  readonly skipFooter?: number | string;
  /** Reads `$1,200`, `12%` and `(123.45)` as numbers. */
  readonly formattedNumbers?: boolean | string;
  /** `'FAILFAST'`, which is the default, `'PERMISSIVE'` or `'DROPMALFORMED'`. */
  readonly mode?: ParseModeName;
}

/** Any of Spark's options for the format, by its name in any letter case. */
export interface WriteOptions extends ActionOptions {
  /** `'error'`, which is the default, `'overwrite'`, `'append'` or `'ignore'`. */
  readonly mode?: SaveModeName;
  readonly format?: FormatName;
  readonly partitionBy?: string | readonly string[];
  readonly compression?: 'none' | 'gzip' | 'snappy' | 'zstd' | 'deflate' | (string & {});
  readonly [option: string]: OptionValue | readonly string[] | ActionOptions[keyof ActionOptions];
}

export type OptionMap = ReadonlyMap<string, string>;

/** The entries of an object of options, by their names in lower case. */
export function optionEntries(options: unknown): Map<string, unknown> {
  return new Map(
    namedEntriesArgument(options ?? {}, 'The options').map(([name, value]) => [name.toLowerCase(), value]),
  );
}

/** `null` and `undefined` change nothing. */
export function withOptions(before: OptionMap, entries: ReadonlyMap<string, unknown>): OptionMap {
  const all = new Map(before);
  for (const [name, value] of entries) {
    if (value == null) continue;
    if (name === 'nullvalue' && Array.isArray(value) && value.every((item) => typeof item === 'string')) {
      all.set(name, value.length > 1 ? JSON.stringify(value) : (value.at(0) ?? ''));
      continue;
    }
    if (!['string', 'number', 'boolean', 'bigint'].includes(typeof value))
      throw wrongArgument("An option's value", 'a string, a number or a boolean', value);
    all.set(name, String(value));
  }
  return all;
}
