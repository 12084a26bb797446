// Reads and surveys a CSV file in stretches of lines.
import type { Settings } from '../../settings.js';
import { type Task, withFewerPauses } from '../../task.js';
import { type Work, isOutcome, share } from '../../threads/scheduler.js';
import { countByte } from '../../values/text/byte-search.js';
import type { Stream } from '../../vector/stream.js';
import type { Extent } from '../../vector/table.js';
import { splitContext } from '../context.js';
import type { FileRequest, ReadContext, SettledContext } from '../format.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import type { Source } from '../../storage/source.js';
import type { Dialect } from './dialect.js';
import { LF, byteOf } from './record-parser.js';
import { type Block, Tokenizer, placeOf } from './tokenizer.js';
import { type CsvTable, type Placement, scanCsv } from './scan.js';
import { type Findings, type SurveyPlan, noFindings, surveyFile } from './survey-file.js';
import { Seen, mergeEvidence, noEvidence } from './evidence.js';

interface Detail {
  readonly placement: Placement;
  readonly spellings: CsvTable['spellings'];
}

const [TRIED_LINES, TRIED_RECORDS, TRIED_BYTES] = [256, 8, 2 ** 14];

/** The first line feed that some whole records follow, as one inside a quoted cell seldom has. */
function likelyCut(bytes: Uint8Array, { layout: { dialect }, width }: Placement): number {
  const first = bytes.indexOf(LF);
  if (!bytes.includes(byteOf(dialect.quote))) return first;
  const tokenizer = new Tokenizer(dialect, width, TRIED_RECORDS);
  tokenizer.add(bytes.subarray(0, TRIED_BYTES));
  for (
    let at = first, tried = 0;
    at >= 0 && at < TRIED_BYTES && tried < TRIED_LINES;
    at = bytes.indexOf(LF, at + 1), tried++
  ) {
    tokenizer.at = at + 1;
    // The rest of a quoted cell may pass for a row, but for the quote at its end.
    if (tokenizer.next(false) && tokenizer.irregular.length === 0 && hasPairedQuotes(tokenizer, dialect)) return at;
  }
  return first;
}

function hasPairedQuotes(block: Block, { quote, escape }: Dialect): boolean {
  const { start } = placeOf(block, 0);
  const count = countByte(block.view, start, placeOf(block, block.rows - 1).stop, byteOf(quote));
  return count % 2 === 0 || escape !== quote;
}

/** @nodeOnly */
export function* csvExtents(
  file: Source,
  { placement, spellings }: Detail,
  context: ReadContext,
): Task<Extent[] | undefined> {
  const extents = context.options.count('skipFooter')
    ? undefined
    : yield* lineExtents(file, context, (bytes) => likelyCut(bytes, placement));
  if (extents?.some(({ bytes }, index) => index === 0 && bytes < placement.layout.start)) return undefined;
  const later = { ...placement, layout: { ...placement.layout, start: 0 } };
  return extents?.map((extent, index) => ({
    ...extent,
    detail: { placement: index === 0 ? placement : later, spellings },
  }));
}

/** @nodeOnly */
export function scanCsvSplit(extent: Extent, request: FileRequest, context: SettledContext): Stream {
  const { placement, spellings } = extent.detail as Detail;
  return scanCsv(sourceOfLines(extent), { schema: context.schema, spellings }, placement, request, context);
}

interface SurveyJob {
  readonly options: ReadonlyMap<string, string>;
  readonly settings: Settings;
  readonly plan: SurveyPlan;
}

export const surveyWork: Work<SurveyJob, Extent, Findings> = {
  name: 'survey',
  *run({ options, settings, plan }, extent) {
    const { placement } = extent.detail as Detail;
    const own = { ...plan, stopsShort: extent.end < extent.file.size };
    const findings = noFindings(placement.cells.map(() => noEvidence()));
    yield* withFewerPauses(
      surveyFile(findings, sourceOfLines(extent), placement, splitContext(options, settings), own),
    );
    return findings;
  },
};

/** What a survey of the files in order would find, or `undefined` where only that can tell. @nodeOnly */
export function* surveySplits(
  extents: readonly Extent[],
  plan: SurveyPlan,
  { options, settings }: ReadContext,
): Task<Findings | undefined> {
  let all: Findings | undefined;
  for (const item of share(surveyWork, { options: options.given, settings, plan }, extents, settings)) {
    if (!isOutcome(item)) {
      yield item;
      continue;
    }
    const { result } = item;
    // The precision of huge integers depends on the rows before them.
    if (!result || result.evidence.some(({ seen }) => (seen & (Seen.HUGE | Seen.TEXT)) === Seen.HUGE)) return undefined;
    // A stretch does not know its lines' numbers.
    if (result.swallowing) return undefined;
    if (all) {
      for (const [column, evidence] of all.evidence.entries()) mergeEvidence(evidence, result.evidence[column]);
      all.rows += result.rows;
      all.isRegular &&= result.isRegular;
      all.picked.push(...result.picked);
    }
    all ??= result;
    all.footer ??= result.footer;
  }
  return all;
}
