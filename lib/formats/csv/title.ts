// Finds where a table begins, below a title or a bank's lines about the account. Records are passed over only if they
// cannot be the table's own.
import { JUDGED_RECORDS, judgeHeader, looksOf, namedColumns } from './header.js';
import { type Look, type SampleRecord, fitsUnder, isBlank, isValue, lookOf } from './sample.js';

/**
 * What shows that a record is the header. `names`: it has names above columns of values. `gap` and `shape`: it is text
 * among text, under records that are narrower, with or without a blank one between. `doubt`: too little.
 */
export type Proof = 'names' | 'gap' | 'shape' | 'doubt';

export interface Title {
  /** The number of records above the header. */
  readonly length: number;
  readonly proof: Proof;
}

/** Each costs a look at the records below it. */
const MOST_CANDIDATES = 64;

const isComment = ({ cells, quoted }: SampleRecord): boolean => !quoted[0] && /^(#[\s#]|\/\/)/.test(cells[0]);
const isLabelled = ({ cells }: SampleRecord): boolean => /[:=]\s*$/.test(cells[0]);
const hasValues = ({ cells }: SampleRecord): boolean => cells.some((cell) => isValue(lookOf(cell)));

function median(numbers: readonly number[]): number | undefined {
  return numbers.toSorted((left, right) => left - right).at(numbers.length >> 1);
}

/** Whether a record has values where the columns have them, and only there. */
function isLikeRows({ cells }: SampleRecord, looks: readonly Look[]): boolean {
  const filled = [...looks.keys()].filter((column) => !isBlank(cells.at(column) ?? '') && looks[column] !== 'blank');
  return (
    filled.some((column) => isValue(looks[column])) && filled.every((column) => lookOf(cells[column]) === looks[column])
  );
}

/** Whether the records are a table of their own, and more than pairs of a key and a value. */
function isTable(records: readonly SampleRecord[], rowsBelow: number): boolean {
  const [first, ...rows] = records;
  if (rows.length < (first.filled > 2 ? 2 : Math.max(3, rowsBelow + 1)) || isLabelled(first) || hasValues(first))
    return false;
  const looks = looksOf(rows, first.cells.length);
  return first.filled > 1 && rows.every((row) => fitsUnder(first, row) && isLikeRows(row, looks));
}

/** @param title The records above the one at `index`, but for blank ones. */
function proofOf(records: readonly SampleRecord[], index: number, title: readonly SampleRecord[]): Proof | undefined {
  const [above, header] = [records[index - 1], records[index]];
  const body = records.slice(index + 1, index + 1 + JUDGED_RECORDS).filter(({ filled }) => filled > 0);
  const usual = median(body.map(({ filled }) => filled)) ?? header.filled;
  if (header.filled < Math.min(header.cells.length, Math.max(2, usual - 1))) return undefined;
  // In a file with a blank line after every line, they set nothing apart.
  const followsBlankLine = header.followsBlankLine && !body.at(0)?.followsBlankLine;
  const followsGap = followsBlankLine || (above.filled === 0 && above.cells.length > 1);
  const isApart = (record: SampleRecord): boolean => !fitsUnder(header, record);
  const isNarrow = (record: SampleRecord): boolean => record.filled < Math.min(usual, header.filled);
  const isUnlike = title.every((record) => isApart(record) || isNarrow(record) || isComment(record));
  if (!isUnlike && !followsGap) return undefined;

  const looks = looksOf(body, header.cells.length);
  const named = namedColumns(header, looks);
  const hasLabels = hasValues(header);
  if (hasLabels && !isLabelRow(header, body, looks)) return undefined;
  if (title.length === 0) return 'names';
  const [first] = title;
  if (isTable(title, body.length)) return 'doubt';

  if (named > 0 || hasLabels) {
    const typed = looks.filter(isValue).length;
    const couldHead = !isApart(first) && first.filled > 1 && !hasValues(first) && namedColumns(first, looks) === typed;
    const isRival = couldHead && !isComment(first) && !isLabelled(first);
    if (isUnlike) return isRival && !followsGap ? 'doubt' : 'names';
    if (title.some((record) => !isApart(record) && !isLabelled(record) && isLikeRows(record, looks)))
      return title.length < records.length / 2 && named === typed ? 'doubt' : undefined;
    const isAlone = title.length === 1 && named < 2 && (isRival || header.cells.length === 1);
    return followsBlankLine && (named === typed || hasLabels) && !isAlone ? 'names' : 'doubt';
  }

  if (!isUnlike) return undefined;
  const isRemark = (record: SampleRecord): boolean =>
    record.filled === 1 || isLabelled(record) || (record.cells[0].startsWith('#') && isApart(record));
  const isRagged = title.length === 1 || title.some(({ cells }) => cells.length !== first.cells.length);
  if (followsGap && (title.every(isRemark) || (isApart(first) && isRagged))) return 'gap';
  if (!title.every(isRemark)) return undefined;
  const areComments = title.every((record) => record.cells[0].startsWith('#') && isApart(record));
  const isShaped = usual > 2 && title.length <= body.length + 1 && body.length > 0;
  return areComments || isShaped ? 'shape' : 'doubt';
}

/** Whether the values in a record are labels: years, or dates above numbers. */
function isLabelRow(header: SampleRecord, body: readonly SampleRecord[], looks: readonly Look[]): boolean {
  const isLike = (cell: string, column: number): boolean => isValue(looks[column]) && lookOf(cell) === looks[column];
  if (!header.cells.some(isLike)) return namedColumns(header, looks) > 0 && header.filled > 2;
  const areYears = header.cells.every((cell) => !isValue(lookOf(cell)) || /^\s*(18|19|20|21)\d\d\s*$/.test(cell));
  return areYears && judgeHeader([header, ...body]).isHeader;
}

/** The title that leaves the fewest records out of the table's shape, or else the first that is in doubt. */
export function titleOf(records: readonly SampleRecord[]): Title | undefined {
  const misfitsUnder = (index: number): number =>
    records.reduce((count, record, at) => count + Number(at > index && !fitsUnder(records[index], record)), 0);
  let best: Title | undefined;
  let doubtful: Title | undefined;
  let fewest = misfitsUnder(0);
  const title: SampleRecord[] = [];
  for (let index = 0, candidates = 0; index < records.length && candidates < MOST_CANDIDATES; index++) {
    const record = records[index];
    if (record.filled === 0) continue;
    const above = records[index - 1];
    const breaksOff =
      index > 0 &&
      (record.followsBlankLine || above.filled < record.filled || !fitsUnder(record, above) || isComment(above));
    const misfits = breaksOff && record.isSound && !isComment(record) ? misfitsUnder(index) : Infinity;
    if (misfits <= fewest) {
      candidates++;
      const proof = proofOf(records, index, title);
      if (proof === 'doubt') doubtful ??= { length: index, proof };
      else if (proof && (!best || misfits < fewest || proof === 'names')) {
        best = { length: index, proof };
        fewest = misfits;
      }
    }
    title.push(record);
  }
  return best ?? doubtful;
}
