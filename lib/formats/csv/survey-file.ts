import type { Task } from '../../task.js';
import type { ReadContext } from '../format.js';
import { fileParseMode } from '../parse-mode.js';
import type { Source } from '../../storage/source.js';
import { blocksOf, isBlock, rowError } from './blocks.js';
import { type Placement, firstDamage } from './scan.js';
import { type Evidence, surveyorOf } from './survey.js';

export interface Findings {
  /** For each column. */
  readonly evidence: readonly Evidence[];
  rows: number;
}

/** Adds what every cell of a file shows, or with `isBrief` those of its first block. */
export function* surveyFile(
  findings: Findings,
  file: Source,
  placement: Placement,
  context: ReadContext,
  { bySpark, isBrief }: { readonly bySpark: boolean; readonly isBrief?: boolean },
): Task<void> {
  const surveyor = surveyorOf(context, bySpark);
  const mode = fileParseMode(context);
  for (const block of blocksOf(file, placement.layout, placement.width, context)) {
    if (!isBlock(block)) {
      yield block;
      continue;
    }
    const damage = mode === 'FAILFAST' && !isBrief ? firstDamage(block, context) : undefined;
    if (damage) throw rowError(file, block, damage.row, damage.flaw);
    // A record that will be dropped says nothing about the types.
    if (mode === 'DROPMALFORMED' && !bySpark)
      for (const { row } of block.irregular) block.cells.fill(0, 2 * row * block.width, 2 * (row + 1) * block.width);
    placement.cells.forEach((cell, column) => cell >= 0 && surveyor.addColumn(findings.evidence[column], block, cell));
    findings.rows += block.rows;
    if (isBrief) return;
  }
}
