import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { quoteName } from './text.js';

export type Definable = 'views' | 'functions' | 'variables';

const NOUNS = { views: 'view', functions: 'function', variables: 'variable' };

export function alreadyDefined(what: Definable, name: string): SparkError {
  const conditions = {
    views: 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
    functions: 'ROUTINE_ALREADY_EXISTS',
    variables: 'VARIABLE_ALREADY_EXISTS',
  };
  return new SparkError(
    conditions[what],
    `There is already a ${NOUNS[what]} ${quoteName(name)}. Drop it, or use OR REPLACE.`,
  );
}

export function notDefined(what: Definable, name: string): SparkError {
  const conditions = {
    views: 'TABLE_OR_VIEW_NOT_FOUND',
    functions: 'ROUTINE_NOT_FOUND',
    variables: 'VARIABLE_NOT_FOUND',
  };
  return new SparkError(conditions[what], `There is no ${NOUNS[what]} ${quoteName(name)}.`);
}

export const unresolvedVariable = condition(
  'UNRESOLVED_VARIABLE',
  (name: string) => `There is no variable ${quoteName(name)}. DECLARE it first.`,
);

export const tooManyRowsToAssign = condition(
  'ROW_SUBQUERY_TOO_MANY_ROWS',
  () => 'The query that gives the variables their values has more than one row.',
);

export const settingLocked = condition(
  'CANNOT_MODIFY_CONFIG',
  (key: string) => `SQL cannot change ${quoteName(key)}. The program can, with session.conf.set().`,
);

export const commandTextPending = condition(
  'UNSUPPORTED_FEATURE',
  () =>
    'EXECUTE IMMEDIATE cannot run a command whose text or arguments come from a long query. ' +
    'Put them in variables, and await an action on that SET VAR first.',
);

export const viewColumnChanged = condition(
  'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
  (view: string, column: string) =>
    `The query of the view ${quoteName(view)} no longer gives the column ${quoteName(column)} as it did. Create the view again.`,
);

export const viewTypeChanged = condition(
  'CANNOT_UP_CAST_DATATYPE',
  (view: string, column: string, now: DataType, before: DataType) =>
    `The column ${quoteName(column)} of the view ${quoteName(view)} is ${sqlName(before)}, ` +
    `but its query now gives ${sqlName(now)}. Create the view again.`,
);
