// The `key=value` folders of a partitioned table.
import { conflictingPartitions, invalidPartitionValue } from '../errors/files.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  type DataType,
  DecimalType,
  INT,
  STRING,
  type StructField,
  type StructType,
  field,
} from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { castKernel } from '../values/cast/cast.js';
import { parseDate, parseTimestampNtz } from '../values/datetime/iso-text.js';
import type { Value } from '../values/value.js';
import type { FormatContext } from './format.js';
import type { ListedFile } from '../storage/list.js';

const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** What Spark escapes, and what else Windows forbids in a name or at its end. */
function escaped(text: string): string {
  const hex = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
  return text.replace(/[^ -~\u0080-\uffff]|["#%'*/:<=>?\\{|[\]^]|[. ]$/g, (character) => `%${hex(character)}`);
}

/** Other writers escape the bytes of UTF-8. Escapes that are none stand for a character each, as in Spark. */
export function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    }
  });
}

/** One part of a path, whatever the value: it has a `=` and no slash. An empty string is NULL, as in Spark. */
export function partitionFolder(column: string, value: string | null): string {
  // Readers pass over a folder that begins with a dot.
  return `${escaped(column).replace(/^\./, '%2E')}=${value ? escaped(value) : NULL_PARTITION}`;
}

export interface Partitions {
  readonly fields: readonly StructField[];
  /** For each file, the value of each field. */
  readonly values: readonly (readonly Value[])[];
}

export function partitionsOf(files: readonly ListedFile[], context: FormatContext, given?: StructType): Partitions {
  const { settings, options } = context;
  const keysOf = ({ folders }: ListedFile): string[] => folders.map((name) => unescaped(name.split('=', 1)[0]));
  const signature = (file: ListedFile): string => settings.fold(keysOf(file).join('/'));
  const odd = files.find((file) => signature(file) !== signature(files[0]));
  if (odd) throw conflictingPartitions(files[0].source.name, odd.source.name);
  const columns = (files.length > 0 ? keysOf(files[0]) : []).map((key, index) => {
    const texts = files
      .map(({ folders }) => folders[index].slice(folders[index].indexOf('=') + 1))
      .map((text) => (text === NULL_PARTITION || text === '' ? null : unescaped(text)));
    const declared = given?.fields.find(({ name }) => settings.fold(name) === settings.fold(key));
    const present = texts.filter((text) => text !== null);
    const type = declared?.dataType ?? commonType(present, context);
    const cast = castKernel(STRING, type, 'try', options.zone(settings));
    const values = texts.map((text) => {
      const value = text === null ? null : cast(text);
      if (text !== null && value === null) throw invalidPartitionValue(key, text, sqlName(type));
      return value;
    });
    return { field: field(declared?.name ?? key, type), values };
  });
  return {
    fields: columns.map((column) => column.field),
    values: files.map((_, file) => columns.map(({ values }) => values[file])),
  };
}

function commonType(texts: readonly string[], { settings, sparkDefaults }: FormatContext): DataType {
  if (texts.length === 0 || !settings.flag('spark.sql.sources.partitionColumnTypeInference.enabled')) return STRING;
  const all = (test: (text: string) => boolean): boolean => texts.every(test);
  // `month=07` is a number, but `zip=02139` and `phone=+4712345678` would lose something.
  if (!sparkDefaults && !all((text) => !/^(0\d\d|\+)/.test(text))) return STRING;
  const isInteger = (text: string): boolean => /^[+-]?\d{1,38}$/.test(text);
  const fits = (bits: number) => (text: string) =>
    !isInteger(text) || BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
  if (all(isInteger)) {
    if (all(fits(64))) return all(fits(32)) ? INT : BIGINT;
    const digits = (text: string): number => text.replace(/^[+-]?0*/, '').length;
    const hasLong = texts.some((text) => fits(64)(text) && !fits(32)(text));
    return new DecimalType(
      texts.reduce((most, text) => Math.max(most, digits(text)), hasLong ? 20 : 0),
      0,
    );
  }
  if (all((text) => /^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|NaN|-?Infinity)$/.test(text)))
    return all(fits(32)) ? DOUBLE : STRING;
  const isDate = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text) && parseDate(text) !== null;
  const isTime = (text: string): boolean =>
    /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/.test(text) && parseTimestampNtz(text) !== null;
  return all(isDate) ? DATE : all((text) => isDate(text) || isTime(text)) ? settings.timestampType : STRING;
}
