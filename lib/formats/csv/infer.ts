// Decides each column's type and spelling from its evidence, and from that of the other columns.
import { quoteName } from '../../errors/text.js';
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
import { type Evidence, KINDS, Seen } from './survey.js';

export interface Verdict {
  readonly type: DataType;
  readonly spelling: Spelling;
  /** Why the column stays text, if an option could give it a type. */
  readonly doubt?: keyof typeof DOUBTS;
}

const DOUBTS = {
  number:
    "the separator in a number such as 1,234 or 1.234 may mark decimals or thousands. Give the option decimalSeparator: '.' or ','",
  date: "every date reads both day-first and month-first. Give the option dateFormat, such as 'd/M/yyyy' or 'M/d/yyyy'",
  time: "every date reads both day-first and month-first. Give the option timestampFormat, such as 'd/M/yyyy H:mm'",
  year: "the years have two digits. Give the option dateFormat, such as 'd/M/yy', or timestampFormat",
};

export function doubtsOf(verdicts: readonly Verdict[], names: readonly string[]): string[] {
  return Object.entries(DOUBTS).flatMap(([doubt, reason]) => {
    const columns = names.filter((_, index) => verdicts[index].doubt === doubt).map((name) => quoteName(name));
    return columns.length > 0 ? [`${columns.slice(0, 10).join(', ')} stayed text, because ${reason}.`] : [];
  });
}

function numberType({ seen, precision }: Evidence, hasFraction: boolean): DataType {
  if (hasFraction) return DOUBLE;
  if (seen & Seen.HUGE) return precision <= 38 ? new DecimalType(precision, 0) : STRING;
  return seen & Seen.LONG ? BIGINT : INT;
}

export function sparkType(evidence: Evidence, options: FormatOptions): DataType {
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

export function verdictsOf(columns: readonly Evidence[], separator: string, options: FormatOptions): Verdict[] {
  const isText = ({ seen }: Evidence): boolean =>
    [Seen.TEXT, Seen.NOT_POINT | Seen.NOT_COMMA, Seen.NOT_DAY_FIRST | Seen.NOT_MONTH_FIRST].some(
      (flags) => (seen & flags) === flags,
    );
  const inFile = columns.reduce((all, column) => (isText(column) ? all : all | column.seen), 0);
  const given = givenDecimalSeparator(options);

  function numberVerdict(evidence: Evidence): Verdict {
    const { seen } = evidence;
    const proven = (flags: number): boolean | undefined => settled(flags, Seen.NOT_POINT, Seen.NOT_COMMA);
    // A point is a decimal point unless something says otherwise, as semicolons between the cells do.
    const assumed = seen & Seen.COMMA_FRACTION || separator === ';' ? undefined : true;
    const isAlike = !(seen & Seen.MEASURED) || !(seen & (Seen.POINT_FRACTION | Seen.COMMA_FRACTION));
    const borrowed = separator === ',' && assumed ? assumed : proven(inFile);
    const isPoint = given ? given === '.' : (proven(seen) ?? borrowed ?? (isAlike || assumed));
    if (isPoint === undefined) return { type: STRING, spelling: {}, doubt: 'number' };
    const hasFraction = (seen & (isPoint ? Seen.POINT_FRACTION : Seen.COMMA_FRACTION)) !== 0;
    const isCode = seen & Seen.CODE && !(seen & Seen.MEASURED);
    const losesDigits = hasFraction && seen & Seen.INEXACT;
    const isMisread = isCode || losesDigits || seen & (isPoint ? Seen.NOT_POINT : Seen.NOT_COMMA);
    const spelling = { decimalSeparator: isPoint ? '.' : ',' } as const;
    return { type: isMisread ? STRING : numberType(evidence, hasFraction), spelling };
  }

  return columns.map((evidence): Verdict => {
    const { seen } = evidence;
    const type = isText(evidence) ? STRING : sparkType(evidence, options);
    if ((seen & KINDS) === Seen.NUMBER && !isText(evidence)) return numberVerdict(evidence);
    const order = (flags: number): boolean | undefined => settled(flags, Seen.NOT_DAY_FIRST, Seen.NOT_MONTH_FIRST);
    const spelling = { dayFirst: order(seen) ?? order(inFile), decimalSeparator: given };
    if (type === STRING) return { type, spelling };
    if (seen & Seen.SHORT_YEAR) return { type: STRING, spelling, doubt: 'year' };
    if (seen & Seen.ORDERED && spelling.dayFirst === undefined)
      return { type: STRING, spelling, doubt: type === DATE ? 'date' : 'time' };
    return { type, spelling };
  });
}
