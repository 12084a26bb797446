import { SparkError, condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue, withoutSecrets } from './text.js';

const names = (list: readonly string[]): string => excerpt(list.join(', '));

export const fileAccessDenied = condition(
  'FILE_ACCESS_DENIED',
  (path: string) =>
    `This session was made with allowFileAccess: false, so it cannot use ${quoteValue(withoutSecrets(path))}.`,
);

export const noFileSystem = condition(
  'UNSUPPORTED_FEATURE.FILE_SYSTEM',
  (path: string) =>
    `No file system here serves ${quoteValue(withoutSecrets(path))}. Use an s3:// path, or read bytes, a stream or an ` +
    'http(s) URL, and write with toBytes() or toStream().',
);

export const unknownFormat = condition(
  'DATA_SOURCE_NOT_FOUND',
  (name: string, known: readonly string[]) => `There is no format ${quoteValue(name)}. There are: ${names(known)}.`,
);

export const pathNotFound = condition('PATH_NOT_FOUND', (path: string) => `Nothing is at ${quoteValue(path)}.`);

export const pathExists = condition(
  'PATH_ALREADY_EXISTS',
  (path: string) => `${quoteValue(path)} exists. Give the mode 'overwrite', 'append' or 'ignore'.`,
);

export const nothingToInfer = condition(
  'UNABLE_TO_INFER_SCHEMA',
  (format: string) => `There is no ${format} file to take a schema from. Check the path, or give a schema.`,
);

export const invalidOption = condition(
  'INVALID_OPTION_VALUE',
  (name: string, value: string, expected: string) =>
    `The option ${quoteName(name)} takes ${expected}, not ${quoteValue(value)}.`,
);

export const invalidOptionMap = condition(
  'INVALID_OPTIONS.NON_MAP_FUNCTION',
  () => "Options must be a constant map, such as map('sep', ';').",
);

export const invalidOptionTypes = condition(
  'INVALID_OPTIONS.NON_STRING_TYPE',
  () => 'The keys and the values of options must be strings.',
);

/** `problem` is one or more whole sentences. */
export const unreadableFile = condition(
  'FAILED_READ_FILE.NO_HINT',
  (file: string, problem: string) => `Cannot read ${quoteValue(file)}. ${problem}`,
);

export const fileChanged = condition(
  'FAILED_READ_FILE.FILE_NOT_EXIST',
  (file: string) => `${quoteValue(file)} has changed or gone since its schema was read. Make the DataFrame again.`,
);

export function isFileChanged(error: unknown): boolean {
  return error instanceof SparkError && error.condition === fileChanged('').condition;
}

export const unwritableFile = condition(
  'TASK_WRITE_FAILED',
  (path: string, problem: string) => `Cannot write ${quoteValue(path)}. ${problem}`,
);

export const writeConflict = condition(
  'TASK_WRITE_FAILED',
  (path: string) => `Another write changed ${quoteValue(path)} meanwhile, so this one wrote nothing. Run it again.`,
);

/** What is wrong with one record of a text format. */
export interface Damage {
  /** A whole sentence. */
  readonly problem: string;
  /** A sentence that names the option that would accept the record, if one would. */
  readonly advice?: string;
  /** The record's text. */
  readonly record: string;
  /** Counted from 1. */
  readonly line?: number;
}

const described = ({ problem, advice, record }: Damage): string =>
  `${problem} The record is ${quoteValue(record)}. ${advice ? `${advice} ` : ''}`;

export const damagedRow = condition(
  'FAILED_READ_FILE.NO_HINT',
  (file: string, damage: Damage) =>
    `Cannot read ${quoteValue(file)}${damage.line === undefined ? '' : ` at line ${damage.line}`}. ${described(damage)}` +
    "The option mode: 'PERMISSIVE' keeps such rows, with NULLs, and 'DROPMALFORMED' leaves them out.",
);

export const damagedRecord = condition(
  'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
  (damage: Damage) => `${described(damage)}The mode PERMISSIVE gives NULLs instead.`,
);

export const modeNotTaken = condition(
  'PARSE_MODE_UNSUPPORTED',
  (name: string, mode: string) => `${name} takes the mode PERMISSIVE or FAILFAST, not ${mode}.`,
);

export const invalidCorruptColumn = condition(
  'INVALID_CORRUPT_RECORD_TYPE',
  (name: string) => `The column ${quoteName(name)} holds damaged records, so it must be a STRING.`,
);

export const typeNotInFormat = condition(
  'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
  (format: string, column: string, type: string) =>
    `${format} cannot hold the column ${quoteName(column)} of type ${excerpt(type)}. Cast it, or use another format.`,
);

export const repeatedColumn = condition(
  'COLUMN_ALREADY_EXISTS',
  (name: string) => `A file cannot have two columns named ${quoteName(name)}. Rename one.`,
);

export const conflictingPartitions = condition(
  'CONFLICTING_PARTITION_COLUMN_NAMES',
  (first: string, second: string) =>
    `${quoteValue(first)} and ${quoteValue(second)} lie in different key=value folders. ` +
    'Read them apart, or give the option recursiveFileLookup.',
);

export const nestedFolder = condition(
  'CONFLICTING_DIRECTORY_STRUCTURES',
  (file: string) =>
    `${quoteValue(file)} lies in a folder that is not named key=value. Give the option recursiveFileLookup to read it.`,
);

export const invalidPartitionValue = condition(
  'INVALID_PARTITION_VALUE',
  (column: string, value: string, type: string) =>
    `The folder value ${quoteValue(value)} of ${quoteName(column)} is no ${type}.`,
);

export const invalidPartitionType = condition(
  'INVALID_PARTITION_COLUMN_DATA_TYPE',
  (column: string, type: string) => `${quoteName(column)} of type ${excerpt(type)} cannot name folders.`,
);

export const onlyPartitionColumns = condition(
  'ALL_PARTITION_COLUMNS_NOT_ALLOWED',
  () => 'partitionBy must leave at least one column for the files.',
);

export const typeNotInCell = condition(
  'UNSUPPORTED_DATATYPE',
  (type: string) => `A cell of CSV cannot be read as ${excerpt(type)}. Read it as STRING, and convert that.`,
);

export const severalFileSources = condition(
  'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION',
  (name: string) => `${quoteName(name)} cannot tell which of several sources it means. Select it before the join.`,
);
