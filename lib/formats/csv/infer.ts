// Decides each column's type and spelling from its evidence, and from that of the other columns.
import type { Settings } from '../../settings.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  type DataType,
  DecimalType,
  INT,
  STRING,
  TIMESTAMP,
} from '../../types/data-type.js';
import type { FormatOptions } from '../options.js';
import { localeSeparator } from './cell-parsers.js';
import type { Spelling } from './spellings.js';
import { type Evidence, KINDS, Seen } from './evidence.js';

export type Doubt = 'marker' | 'formatted' | 'number' | 'code' | 'date' | 'time' | 'year';

export interface Verdict {
  readonly type: DataType;
  readonly spelling: Spelling;
  /** Why the column stays text, if options could give it a type. */
  readonly doubts?: readonly Doubt[];
}

/** Keeps a column text if it has cells that only an option would make values of. */
function unlessNearMiss(verdict: Verdict, { seen, markers }: Evidence, options: FormatOptions): Verdict {
  const misses: Doubt[] = [];
  if (markers.length > 0) misses.push('marker');
  if (seen & Seen.FORMATTED && !options.flag('formattedNumbers')) misses.push('formatted');
  if (misses.length === 0 || (verdict.type === STRING && !verdict.doubts)) return verdict;
  return { type: STRING, spelling: verdict.spelling, doubts: [...misses, ...(verdict.doubts ?? [])] };
}

export function sparkVerdict(evidence: Evidence, options: FormatOptions): Verdict {
  const verdict = unlessNearMiss({ type: sparkType(evidence, options), spelling: {} }, evidence, options);
  return evidence.seen & Seen.FORMATTED ? { ...verdict, type: STRING } : verdict;
}

/** A column of times with no zone has the session's kind of timestamp. */
export function sessionType({ type }: Verdict, { seen }: Evidence, settings: Settings): DataType {
  return type === TIMESTAMP && !(seen & Seen.ZONED) ? settings.timestampType : type;
}

function numberType({ seen, precision }: Evidence, hasFraction: boolean): DataType {
  if (hasFraction) return DOUBLE;
  if (seen & Seen.HUGE) return precision <= 38 ? new DecimalType(precision, 0) : STRING;
  return seen & Seen.LONG ? BIGINT : INT;
}

function sparkType(evidence: Evidence, options: FormatOptions): DataType {
  switch (evidence.seen & KINDS) {
    case Seen.NUMBER:
      return numberType(evidence, (evidence.seen & Seen.POINT_FRACTION) !== 0);
    case Seen.BOOLEAN:
      return BOOLEAN;
    case Seen.DATE:
      return DATE;
    case Seen.TIME:
      return TIMESTAMP;
    case Seen.DATE | Seen.TIME:
      return options.has('dateFormat') || options.has('timestampFormat') ? STRING : TIMESTAMP;
    default:
      return STRING;
  }
}

export function givenDecimalSeparator(options: FormatOptions): '.' | ',' | undefined {
  return (
    options.choice('decimalSeparator', ['.', ',']) ?? (options.has('locale') ? localeSeparator(options) : undefined)
  );
}

/** True or false, if the flags rule out just one of the two. */
function settled(seen: number, notTrue: number, notFalse: number): boolean | undefined {
  return !(seen & notTrue) === !(seen & notFalse) ? undefined : !(seen & notTrue);
}

const FRACTION = Seen.POINT_FRACTION | Seen.COMMA_FRACTION;

function isText({ seen }: Evidence): boolean {
  const ruledOut = [Seen.TEXT, Seen.NOT_POINT | Seen.NOT_COMMA, Seen.NOT_DAY_FIRST | Seen.NOT_MONTH_FIRST];
  return ruledOut.some((flags) => (seen & flags) === flags);
}

/** What a column of values shows of how the whole file is spelt. */
function lentFlags(evidence: Evidence, separator: string): number {
  const { seen } = evidence;
  const kinds = seen & KINDS;
  if (isText(evidence) || kinds === 0 || (kinds & Seen.NUMBER && kinds !== Seen.NUMBER)) return 0;
  // `1.200.300` may be a version or a code. It does not show that a neighbour's `1.250` is over a thousand.
  const onlyGroups = seen & Seen.NOT_POINT && !(seen & Seen.COMMA_FRACTION) && separator !== ';';
  return onlyGroups ? seen | Seen.NOT_COMMA : seen;
}

function numberVerdict(evidence: Evidence, inFile: number, separator: string, options: FormatOptions): Verdict {
  const { seen } = evidence;
  const given = givenDecimalSeparator(options);
  const proven = (flags: number): boolean | undefined => settled(flags, Seen.NOT_POINT, Seen.NOT_COMMA);
  // A point is a decimal point unless something says otherwise, as semicolons between the cells do.
  const isContested = separator !== ',' && (inFile & Seen.NOT_POINT) !== 0;
  const assumed = seen & Seen.COMMA_FRACTION || separator === ';' || isContested ? undefined : true;
  const isAlike = !(seen & Seen.MEASURED) || !(seen & FRACTION);
  const borrowed = separator === ',' && assumed ? assumed : proven(inFile);
  const isPoint = given ? given === '.' : (proven(seen) ?? borrowed ?? (isAlike || assumed));
  if (isPoint === undefined) return { type: STRING, spelling: {}, doubts: ['number'] };
  const hasFraction = (seen & (Seen.FLOATING | (isPoint ? Seen.POINT_FRACTION : Seen.COMMA_FRACTION))) !== 0;
  const isCode = seen & Seen.CODE && !(seen & Seen.MEASURED);
  const losesDigits = hasFraction && seen & Seen.INEXACT;
  const isAddress = seen & Seen.ADDRESS && (isPoint || !(seen & Seen.NOT_POINT));
  const isMisread = isCode || losesDigits || isAddress || seen & (isPoint ? Seen.NOT_POINT : Seen.NOT_COMMA);
  const spelling = { decimalSeparator: isPoint ? '.' : ',', isFormatted: options.flag('formattedNumbers') } as const;
  const widened = seen & Seen.ADDRESS ? { ...evidence, seen: seen | Seen.LONG } : evidence;
  return { type: isMisread ? STRING : numberType(widened, hasFraction), spelling };
}

function verdictOf(evidence: Evidence, inFile: number, separator: string, options: FormatOptions): Verdict {
  const { seen } = evidence;
  const given = givenDecimalSeparator(options);
  const onlyDialled = (seen & (KINDS | Seen.DIALLED | Seen.ADDRESS)) === Seen.DIALLED;
  if (onlyDialled && !given) return { type: STRING, spelling: {}, doubts: ['code'] };
  if (((seen & KINDS) === Seen.NUMBER || onlyDialled) && !isText(evidence))
    return numberVerdict(evidence, inFile, separator, options);
  const type = isText(evidence) || seen & (Seen.DIALLED | Seen.ADDRESS) ? STRING : sparkType(evidence, options);
  const order = (flags: number): boolean | undefined => settled(flags, Seen.NOT_DAY_FIRST, Seen.NOT_MONTH_FIRST);
  const spelling = { dayFirst: order(seen) ?? order(inFile), decimalSeparator: given };
  if (type === STRING) return { type, spelling };
  if (seen & Seen.SHORT_YEAR) return { type: STRING, spelling, doubts: ['year'] };
  if (seen & Seen.ORDERED && spelling.dayFirst === undefined)
    return { type: STRING, spelling, doubts: [type === DATE ? 'date' : 'time'] };
  return { type, spelling };
}

export function verdictsOf(columns: readonly Evidence[], separator: string, options: FormatOptions): Verdict[] {
  const inFile = columns.reduce((all, column) => all | lentFlags(column, separator), 0);
  return columns.map((evidence) => unlessNearMiss(verdictOf(evidence, inFile, separator, options), evidence, options));
}
