import { platform } from '#platform';
import { closest } from '../errors/suggestions.js';
import { SETTING_KEYS } from '../settings.js';
import type { Host } from './host.js';

const SPARK_SQL = 'spark.sql.';
const REBASE_MODE = /RebaseModeIn(Read|Write)$/;

/** Spark's settings that change its answers and that the engine does not follow, with the value that it acts on. */
const UNFOLLOWED = new Map(
  Object.entries({
    allowNamedFunctionArguments: 'true',
    'analyzer.failAmbiguousSelfJoin': 'true',
    'ansi.enforceReservedKeywords': 'false',
    'ansi.relationPrecedence': 'false',
    binaryOutputStyle: 'hex_discrete',
    'crossJoin.enabled': 'true',
    'csv.parser.columnPruning.enabled': 'true',
    'files.ignoreCorruptFiles': 'false',
    'files.ignoreInvalidPartitionPaths': 'false',
    'files.ignoreMissingFiles': 'false',
    'files.maxRecordsPerFile': '0',
    'icu.caseMappings.enabled': 'true',
    'json.enableExactStringParsing': 'true',
    'json.enablePartialResults': 'true',
    'lateralColumnAlias.enableImplicitResolution': 'true',
    'legacy.ctePrecedencePolicy': 'corrected',
    'legacy.histogramNumericPropagateInputType': 'true',
    'legacy.replaceDatabricksSparkAvro.enabled': 'true',
    'legacy.setCommandRejectsSparkCoreConfs': 'true',
    'legacy.viewSchemaBindingMode': 'true',
    'legacy.viewSchemaCompensation': 'true',
    'parquet.binaryAsString': 'false',
    'parquet.inferTimestampNTZ.enabled': 'true',
    'parquet.int96AsTimestamp': 'true',
    'parquet.int96TimestampConversion': 'false',
    'parquet.mergeSchema': 'false',
    'parquet.outputTimestampType': 'timestamp_micros',
    'parquet.writeLegacyFormat': 'false',
    retainGroupColumns: 'true',
    runSQLOnFiles: 'true',
    'scripting.enabled': 'false',
    selfJoinAutoResolveAmbiguity: 'true',
    'session.collation.default': 'utf8_binary',
    'sources.default': 'parquet',
    'stableDerivedColumnAlias.enabled': 'false',
    'timeType.enabled': 'false',
    'variant.allowDuplicateKeys': 'false',
  }),
);

/** The value of an unfollowed setting that agrees with the engine. Other `legacy` ones are flags, off by default. */
function assumedValue(name: string): string | undefined {
  if (REBASE_MODE.test(name)) return 'corrected';
  return UNFOLLOWED.get(name) ?? (name.startsWith('legacy.') ? 'false' : undefined);
}

function warningFor(key: string, value: string): string | undefined {
  if (SETTING_KEYS.includes(key)) return undefined;
  const quoted = JSON.stringify(key);
  const sameLetters = SETTING_KEYS.find((known) => known.toLowerCase() === key.toLowerCase());
  if (sameLetters !== undefined || /^flintframe\./i.test(key)) {
    const nearest = sameLetters ?? closest(key, SETTING_KEYS)[0];
    return `There is no setting ${quoted}. Did you mean ${JSON.stringify(nearest)}?`;
  }
  const assumed = key.startsWith(SPARK_SQL) ? assumedValue(key.slice(SPARK_SQL.length)) : undefined;
  if (assumed === undefined || assumed === value.trim().toLowerCase()) return undefined;
  return `The setting ${quoted} has no effect in-process: answers are those of the value ${assumed}.`;
}

/** Sets a setting, or with no value restores it. */
export function configure(host: Host, key: string, value: string | undefined): void {
  const { settings } = host.environment;
  const warning = value === undefined || value === settings.given.get(key) ? undefined : warningFor(key, value);
  if (warning !== undefined) platform.warn(warning);
  host.environment = {
    ...host.environment,
    settings: value === undefined ? settings.without(key) : settings.with(key, value),
  };
}
