import { joinBytes } from '../../bytes.js';
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { ReadContext } from '../format.js';
import { fileParseMode } from '../parse-mode.js';
import { blocksOf, isBlock, rowError } from './blocks.js';
import { type Evidence, Seen } from './evidence.js';
import { TAIL_RECORDS, footerWarning } from './footer.js';
import { recordsOf } from './sample.js';
import { type Placement, firstDamage } from './scan.js';
import { isOftenUnquoted, swallowingLine } from './stray-quotes.js';
import { type Picked, RecordPicker } from './statistics.js';
import { surveyorOf } from './survey.js';
import { type Block, placeOf } from './tokenizer.js';

export interface Findings {
  /** For each column. */
  readonly evidence: readonly Evidence[];
  rows: number;
  /** The bytes of those rows. */
  size: number;
  readonly picked: Picked[];
  /** Whether every record so far is one line, with all its cells. */
  isRegular: boolean;
  /** The warning of the first file that ends in a footer. */
  footer?: string;
  /** The line of the first record that may be several rows between stray quotes. */
  swallowing?: number;
}

export interface SurveyPlan {
  readonly bySpark: boolean;
  readonly isBrief: boolean;
  /** The bytes between the records that are picked for statistics. */
  readonly stride: number;
  /** It is a stretch before the end of its file. */
  readonly stopsShort?: boolean;
}

export const noFindings = (evidence: readonly Evidence[]): Findings => ({
  evidence,
  rows: 0,
  size: 0,
  picked: [],
  isRegular: true,
});

/** Keeps the text of the last records of the blocks that it is given. */
class Tail {
  private parts: Uint8Array[] = [];

  add(block: Block): void {
    const { start } = placeOf(block, Math.max(0, block.rows - TAIL_RECORDS));
    const text = block.bytes.slice(start, placeOf(block, block.rows - 1).stop);
    this.parts = [...(block.rows < TAIL_RECORDS ? this.parts.slice(-2) : []), text];
  }

  bytes(lineSeparator = '\n'): Uint8Array {
    const between = new TextEncoder().encode(lineSeparator);
    return joinBytes(this.parts.flatMap((part) => [part, between]));
  }
}

/** Adds what every cell of a file shows, or with `isBrief` those of its first block. */
export function* surveyFile(
  findings: Findings,
  file: Source,
  placement: Placement,
  context: ReadContext,
  { bySpark, isBrief, stride, stopsShort }: SurveyPlan,
): Task<void> {
  const { dialect, doubtsQuotes } = placement.layout;
  const surveyor = surveyorOf(context, bySpark);
  const mode = fileParseMode(context);
  const tail = new Tail();
  const picker = new RecordPicker(stride);
  // A column that is known to be text is not looked at again.
  const used = new Uint8Array(placement.width).fill(1);
  let rows = 0;
  for (const block of blocksOf(file, placement.layout, used, context)) {
    if (!isBlock(block)) {
      yield block;
      continue;
    }
    // The last record of a file comes as a block of its own.
    if (isBrief && rows > 0 && block.rows > 1) return;
    if (doubtsQuotes) findings.swallowing ??= swallowingLine(block, dialect);
    const damage = mode === 'FAILFAST' && !isBrief ? firstDamage(block, context) : undefined;
    // Stray quotes in two different columns make a record of another width.
    if (damage && findings.swallowing && isOftenUnquoted(dialect)) return;
    if (damage) throw rowError(file, block, damage.row, damage.flaw);
    findings.isRegular &&= block.irregular.length + block.spanning.length === 0;
    tail.add(block);
    if (!isBrief) picker.add(block);
    // A record that will be dropped says nothing about the types.
    if (mode === 'DROPMALFORMED' && !bySpark)
      for (const { row } of block.irregular) block.cells.fill(0, 2 * row * block.width, 2 * (row + 1) * block.width);
    for (const [column, cell] of placement.cells.entries()) {
      if (cell < 0) continue;
      surveyor.addColumn(findings.evidence[column], block, cell);
      if (findings.evidence[column].seen & Seen.TEXT) used[cell] = 0;
    }
    findings.size += placeOf(block, block.rows - 1).stop - placeOf(block, 0).start + 1;
    findings.rows += block.rows;
    rows += block.rows;
  }
  findings.picked.push({ placement, records: picker.records });
  if (stopsShort || context.sparkDefaults || context.options.has('skipFooter') || findings.footer) return;
  const sample = {
    bytes: tail.bytes(dialect.lineSeparator),
    isWhole: true,
    start: 0,
    line: 1,
    records: 3 * TAIL_RECORDS,
  };
  const records = recordsOf(sample, dialect).slice(-TAIL_RECORDS);
  // A record of another width is damage, which is for the option `mode` to deal with.
  const isKept = mode !== 'DROPMALFORMED' || records.at(-1)?.cells.length === placement.width;
  if (isKept) findings.footer = footerWarning(records, 'line');
}
