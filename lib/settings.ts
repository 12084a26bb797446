import { ImmutableMap } from './immutable.js';
import { invalidSetting } from './errors/general.js';
import { TIMESTAMP, TIMESTAMP_NTZ } from './types/data-type.js';
import { type Zone, zoneOf } from './values/datetime/zone.js';
import type { Exact } from './values/value.js';

interface Setting {
  readonly initial: string;
  /** Fails unless the setting can take the value. */
  check(key: string, value: string): void;
}

function matching(initial: string, pattern: RegExp, expected: string): Setting {
  return {
    initial,
    check(key, value) {
      if (!pattern.test(value.trim())) throw invalidSetting(key, value, expected);
    },
  };
}

const choice = (...words: string[]): Setting =>
  matching(words[0], new RegExp(`^(${words.join('|')})$`, 'i'), words.join(' or '));
const flag = (initial: boolean): Setting => choice(String(initial), String(!initial));
const count = (initial: number): Setting => matching(String(initial), /^[1-9]\d{0,14}$/, 'a positive integer');
const countOrNone = (initial: number): Setting =>
  matching(String(initial), /^(-1|\d{1,15})$/, 'an integer, or -1 for no limit');

function checkZone(key: string, value: string): void {
  try {
    zoneOf(value);
  } catch {
    throw invalidSetting(key, value, 'a time zone such as Europe/Oslo or +02:00');
  }
}

/** The settings that the engine acts on. Any other key is stored and has no effect. */
const KNOWN = {
  'spark.sql.ansi.doubleQuotedIdentifiers': flag(false),
  'spark.sql.ansi.enabled': flag(true),
  'spark.sql.caseSensitive': flag(false),
  'spark.sql.chunkBase64String.enabled': flag(true),
  'spark.sql.collation.trim.enabled': flag(false),
  'spark.sql.cteRecursionLevelLimit': countOrNone(100),
  'spark.sql.cteRecursionRowLimit': countOrNone(1_000_000),
  'spark.sql.decimalOperations.allowPrecisionLoss': flag(true),
  'spark.sql.function.concatBinaryAsString': flag(false),
  'spark.sql.function.eltOutputAsString': flag(false),
  'spark.sql.groupByAliases': flag(true),
  'spark.sql.groupByOrdinal': flag(true),
  'spark.sql.jsonGenerator.ignoreNullFields': flag(true),
  'spark.sql.legacy.allowHashOnMapType': flag(false),
  'spark.sql.legacy.allowNullComparisonResultInArraySort': flag(false),
  'spark.sql.legacy.allowParameterlessCount': flag(false),
  'spark.sql.legacy.allowStarWithSingleTableIdentifierInCount': flag(false),
  'spark.sql.legacy.castComplexTypesToString.enabled': flag(false),
  'spark.sql.legacy.createEmptyCollectionUsingStringType': flag(false),
  'spark.sql.legacy.exponentLiteralAsDecimal.enabled': flag(false),
  'spark.sql.legacy.followThreeValuedLogicInArrayExists': flag(true),
  'spark.sql.legacy.integerGroupingId': flag(false),
  'spark.sql.legacy.literal.pickMinimumPrecision': flag(true),
  'spark.sql.legacy.lpadRpadAlwaysReturnString': flag(false),
  'spark.sql.legacy.negativeIndexInArrayInsert': flag(false),
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere': flag(false),
  'spark.sql.legacy.setopsPrecedence.enabled': flag(false),
  'spark.sql.legacy.sizeOfNull': flag(true),
  'spark.sql.legacy.statisticalAggregate': flag(false),
  'spark.sql.legacy.timeParserPolicy': choice('CORRECTED', 'LEGACY', 'EXCEPTION'),
  'spark.sql.legacy.typeCoercion.datetimeToString.enabled': flag(false),
  'spark.sql.mapKeyDedupPolicy': choice('EXCEPTION', 'LAST_WIN'),
  'spark.sql.orderByOrdinal': flag(true),
  'spark.sql.parser.escapedStringLiterals': flag(false),
  'spark.sql.parser.quotedRegexColumnNames': flag(false),
  'spark.sql.pivotMaxValues': count(10_000),
  'spark.sql.session.timeZone': { initial: 'UTC', check: checkZone },
  'spark.sql.sources.partitionColumnTypeInference.enabled': flag(true),
  'spark.sql.sources.partitionOverwriteMode': choice('STATIC', 'DYNAMIC'),
  'spark.sql.timestampType': choice('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ'),
  'spark.sql.transposeMaxValues': count(500),
  'flintframe.batchSize': count(16_384),
  'flintframe.codegen.enabled': flag(true),
  'flintframe.codegen.minRows': count(256),
  'flintframe.files.pieceSize': count(2 ** 22),
  'flintframe.files.sparkDefaults': flag(false),
  'flintframe.http.retries': matching('4', /^\d{1,2}$/, 'a number from 0 to 99'),
  'flintframe.http.timeout': matching('30000', /^[1-9]\d{0,8}$/, 'a number of milliseconds'),
  'flintframe.limit.compressionRatio': count(500),
  'flintframe.limit.downloadSize': count(2 ** 30),
  'flintframe.limit.nesting': count(500),
  'flintframe.limit.recordSize': count(2 ** 26),
  'flintframe.limit.subqueryUses': count(50_000),
  'flintframe.limit.valueSize': count(2 ** 25),
  'flintframe.memory.limit': matching('auto', /^(auto|[1-9]\d{0,14}[kmgt]?b?)$/i, 'auto or a size such as 512m or 4g'),
  'flintframe.morselRows': count(2 ** 17),
  'flintframe.optimizer.enabled': flag(true),
  'flintframe.spill.directory': matching('', /^[^\0]*$/, 'the path of a folder'),
  'flintframe.spill.limit': matching('auto', /^(auto|\d{1,15}[kmgt]?b?)$/i, 'auto, 0 or a size such as 512m or 4g'),
  'flintframe.threads': matching('auto', /^(auto|[1-9]\d?)$/i, 'auto or a number from 1 to 99'),
} satisfies Record<string, Setting>;

export type SettingKey = keyof typeof KNOWN;

export const SETTING_KEYS = Object.keys(KNOWN);

const known = ImmutableMap<string, Setting>(Object.entries(KNOWN));

/** An immutable snapshot of a session's settings. */
export class Settings {
  static readonly initial = new Settings(ImmutableMap());

  readonly ansi: boolean;
  readonly caseSensitive: boolean;

  /**
   * @param given The settings that were set, as opposed to left at their initial value.
   * @param now While a query is analyzed: when its action began, which gives `'today'` its meaning in a cast.
   */
  private constructor(
    readonly given: ImmutableMap<string, string>,
    readonly now?: Exact,
  ) {
    this.ansi = this.flag('spark.sql.ansi.enabled');
    this.caseSensitive = this.flag('spark.sql.caseSensitive');
  }

  get zone(): Zone {
    return zoneOf(this.get('spark.sql.session.timeZone'));
  }

  /** What a plain `TIMESTAMP` means. */
  get timestampType(): typeof TIMESTAMP | typeof TIMESTAMP_NTZ {
    return this.choice('spark.sql.timestampType') === 'TIMESTAMP_NTZ' ? TIMESTAMP_NTZ : TIMESTAMP;
  }

  get(key: SettingKey): string;
  get(key: string): string | undefined;
  get(key: string): string | undefined {
    return this.given.get(key) ?? known.get(key)?.initial;
  }

  flag(key: SettingKey): boolean {
    return this.get(key).trim().toLowerCase() === 'true';
  }

  /** One of a setting's words, in upper case. */
  choice(key: SettingKey): string {
    return this.get(key).trim().toUpperCase();
  }

  count(key: SettingKey): number {
    return Number(this.get(key));
  }

  /** The bytes of a size such as `512m`, or `undefined` for `auto`. */
  size(key: SettingKey): number | undefined {
    const [, digits, unit] = /^(\d*)([kmgt]?)/.exec(this.get(key).trim().toLowerCase()) ?? [];
    return digits ? Number(digits) * 1024 ** (unit ? 'kmgt'.indexOf(unit) + 1 : 0) : undefined;
  }

  with(key: string, value: string): Settings {
    known.get(key)?.check(key, value);
    return new Settings(this.given.set(key, value), this.now);
  }

  at(now: Exact): Settings {
    return new Settings(this.given, now);
  }

  without(key: string): Settings {
    return new Settings(this.given.delete(key));
  }

  /** The form in which names are compared. */
  fold(name: string): string {
    return this.caseSensitive ? name : name.toLowerCase();
  }
}
