// A column's type comes from the kinds of its cells. Text stays text, whatever it spells.
import { quoteName, quoteValue } from '../../errors/text.js';
import { BIGINT, BOOLEAN, DATE, DAY_TO_SECOND, DOUBLE, type DataType, INT, STRING } from '../../types/data-type.js';
import { markerReason } from '../csv/doubts.js';
import { lookOf } from '../csv/sample.js';
import { MISSING_MARKER } from '../csv/spellings.js';
import type { ReadContext } from '../format.js';
import { addressOf } from './area.js';
import { type CellBlock, textOfCell } from './cells.js';
import { Kind } from './serials.js';
import type { Sheet } from './workbook.js';

const MOST_MARKERS = 8;
const MOST_NAMED = 10;

export interface Evidence {
  isFilled: boolean;
  /** A bit for each kind of value, and how many cells have one. Text is no value. */
  kinds: number;
  values: number;
  /** A number past 32 bits, and one that is no safe integer. */
  isLong: boolean;
  isInexact: boolean;
  /** The words for a missing value, the count of other texts, and the first of those with its place. */
  readonly markers: string[];
  texts: number;
  text?: string;
  /** One of those spells no number, or one with a leading zero, as a code does. */
  hasWords: boolean;
  /** The first error, and the first formula that has no stored value. */
  error?: string;
  formula?: string;
}

export function noEvidence(): Evidence {
  return {
    isFilled: false,
    kinds: 0,
    values: 0,
    isLong: false,
    isInexact: false,
    markers: [],
    texts: 0,
    hasWords: false,
  };
}

const placed = (block: CellBlock, row: number, cell: number, sheet: Sheet): string =>
  `${quoteValue(textOfCell(block, cell, sheet))} in ${addressOf(block.rows[row], block.columns[cell])}`;

export function addCell(
  evidence: Evidence,
  block: CellBlock,
  row: number,
  cell: number,
  sheet: Sheet,
  nullValues: readonly string[],
): void {
  const kind = block.kinds[cell];
  if (kind === Kind.Text || kind === Kind.Shared) {
    const text = textOfCell(block, cell, sheet);
    evidence.isFilled ||= text !== '';
    if (text.trim() === '' || nullValues.includes(text) || evidence.markers.includes(text)) return;
    if (evidence.markers.length < MOST_MARKERS && MISSING_MARKER.test(text.trim())) evidence.markers.push(text);
    else {
      if (evidence.texts++ === 0) evidence.text = placed(block, row, cell, sheet);
      evidence.hasWords ||= lookOf(text) !== 'number' || /^\s*(0\d|\+)|\d{16}/.test(text);
    }
    return;
  }
  evidence.isFilled = true;
  if (kind === Kind.Error) {
    if (!nullValues.includes(textOfCell(block, cell, sheet))) evidence.error ??= placed(block, row, cell, sheet);
  } else if (kind === Kind.Formula) evidence.formula ??= addressOf(block.rows[row], block.columns[cell]);
  else {
    const number = block.numbers[cell];
    evidence.kinds |= 1 << kind;
    evidence.values++;
    evidence.isLong ||= number !== (number | 0);
    evidence.isInexact ||= !Number.isSafeInteger(number);
  }
}

export function mergeEvidence(evidence: Evidence, other: Evidence): void {
  evidence.kinds |= other.kinds;
  evidence.values += other.values;
  evidence.texts += other.texts;
  evidence.hasWords ||= other.hasWords;
  evidence.isLong ||= other.isLong;
  evidence.isInexact ||= other.isInexact;
  evidence.text ??= other.text;
  evidence.error ??= other.error;
  evidence.formula ??= other.formula;
  evidence.markers.push(...other.markers.filter((marker) => !evidence.markers.includes(marker)));
}

/** The type that holds the cells that are not text. Spark has none for a time of day. */
function valueType({ kinds, isLong, isInexact }: Evidence, { settings }: ReadContext): DataType {
  const areAll = (...wanted: Kind[]): boolean =>
    kinds !== 0 && wanted.reduce((rest: number, kind) => rest & ~(1 << kind), kinds) === 0;
  if (areAll(Kind.Number)) return isInexact ? DOUBLE : isLong ? BIGINT : INT;
  if (areAll(Kind.Boolean)) return BOOLEAN;
  if (areAll(Kind.Date)) return DATE;
  if (areAll(Kind.Date, Kind.DateTime)) return settings.timestampType;
  return areAll(Kind.Time, Kind.Duration) && !areAll(Kind.Time) ? DAY_TO_SECOND : STRING;
}

export function typeOf(evidence: Evidence, context: ReadContext): DataType {
  return evidence.texts > 0 || evidence.markers.length > 0 ? STRING : valueType(evidence, context);
}

/** Says which cells were read as NULL, and with `areInferred` which columns of values stayed text. */
export function reportColumns(
  names: readonly string[],
  columns: readonly Evidence[],
  areInferred: boolean,
  context: ReadContext,
): void {
  function report(
    isMeant: (evidence: Evidence) => unknown,
    sentence: (named: string, found: Evidence[]) => string,
  ): void {
    const found = [...columns.keys()].filter((column) => isMeant(columns[column]));
    const named = found.slice(0, MOST_NAMED).map((column) => quoteName(names[column]));
    if (found.length > 0)
      context.warn(
        sentence(
          named.join(', '),
          found.map((column) => columns[column]),
        ),
      );
  }
  report(
    ({ error }) => error,
    (named, [{ error }]) =>
      `The errors in ${named}, such as ${error}, were read as NULL. The option \`nullValue\` can name them.`,
  );
  report(
    ({ formula }) => formula,
    (named, [{ formula }]) =>
      `Formulas in ${named}, such as that in ${formula}, have no stored value and were read as NULL. Save the file from a spreadsheet.`,
  );
  if (!areInferred) return;
  const hasValues = (evidence: Evidence): boolean => valueType(evidence, context) !== STRING;
  report(
    (evidence) => hasValues(evidence) && evidence.texts === 0 && evidence.markers.length > 0,
    (named, found) => `${named} stayed text, because ${markerReason(found, context.options)}.`,
  );
  report(
    (evidence) => hasValues(evidence) && evidence.hasWords && evidence.texts <= evidence.values,
    (named, [{ text }]) =>
      `${named} stayed text, because of text among the values, such as ${text}. A \`schema\` reads text that spells a value.`,
  );
  report(
    ({ texts, hasWords }) => texts > 0 && !hasWords,
    (named, [{ text }]) =>
      `${named} stayed text, because of numbers stored as text, such as ${text}. A \`schema\` converts them.`,
  );
}
