// What CSV, JSON and XML do with a damaged record. The errors are `damagedRow` and `damagedRecord`.
import { type Damage, invalidCorruptColumn, modeNotTaken } from '../errors/files.js';
import type { Settings } from '../settings.js';
import type { StructType } from '../types/data-type.js';
import type { FormatContext } from './format.js';
import type { FormatOptions } from './options.js';

const MODES = ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'] as const;

export type ParseMode = (typeof MODES)[number];

/** What is wrong with a record, wherever it stands. */
export type Flaw = Pick<Damage, 'problem' | 'advice'>;

export function fileParseMode({ options, sparkDefaults }: FormatContext): ParseMode {
  return options.choice('mode', MODES) ?? (sparkDefaults ? 'PERMISSIVE' : 'FAILFAST');
}

/** For `from_csv` and its kin, which cannot drop a row. Spark takes a mode that it does not know as PERMISSIVE. */
export function functionParseMode(name: string, options: FormatOptions): 'PERMISSIVE' | 'FAILFAST' {
  const mode = options.text('mode')?.toUpperCase();
  if (mode === 'DROPMALFORMED') throw modeNotTaken(name, mode);
  return mode === 'FAILFAST' ? mode : 'PERMISSIVE';
}

export function corruptColumnName(options: FormatOptions, settings: Settings): string {
  return (
    options.text('columnNameOfCorruptRecord') ??
    settings.get('spark.sql.columnNameOfCorruptRecord') ??
    '_corrupt_record'
  );
}

/** The index of the field that takes the text of damaged records, or -1. */
export function corruptColumnIndex({ fields }: StructType, options: FormatOptions, settings: Settings): number {
  const name = corruptColumnName(options, settings);
  const index = fields.findIndex((field) => field.name === name);
  if (index >= 0 && fields[index].dataType.kind !== 'string') throw invalidCorruptColumn(name);
  return index;
}
