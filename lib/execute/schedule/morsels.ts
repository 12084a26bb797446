// Cuts the sources of a pipeline into morsels, by their sizes alone.
import { add, floorDivide, multiply, negate, subtract } from '../../values/exact.js';
import type { FileSplit, Progression } from '../../vector/table.js';
import { type Block, partitionRanges, totalOf } from '../buffer/block.js';
import type { Morsel } from './job.js';

/** Longer sources get larger morsels. */
const MOST_MORSELS = 4096;

export const whole = (inputs: readonly number[], rows?: number): Morsel => ({ inputs, part: { kind: 'all' }, rows });

/** Each morsel of a partial aggregate gives each group once more. */
const ROWS_PER_GROUP = 24;

/** For rows that can be cut anywhere. With too many groups to merge early, morsels stay small. */
export function rowsPerMorsel(usual: number, rows: number, groups = 0): number {
  const wanted = groups * ROWS_PER_GROUP;
  return wanted > usual && wanted < rows ? Math.min(wanted, rows / 2) : usual;
}

/** A power of two, so that the usual numbers of threads get equal shares. */
function countFor(rows: number, morselRows: number): number {
  return Math.min(2 ** Math.max(Math.round(Math.log2(rows / morselRows)), 0), MOST_MORSELS);
}

export function morselsOfRows(inputs: readonly number[], blocks: readonly Block[], morselRows: number): Morsel[] {
  const total = totalOf(blocks, 'rows');
  const count = countFor(total, morselRows);
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [index, index + 1].map((edge) => Math.floor((total * edge) / count));
    return { inputs, part: { kind: 'rows', range: { start, end } }, rows: end - start };
  });
}

export function morselsOfProgression(
  inputs: readonly number[],
  { start, end, step }: Progression,
  morselRows: number,
): Morsel[] {
  const total = negate(floorDivide(subtract(start, end), step));
  const count = countFor(Number(total), morselRows);
  return Array.from({ length: count }, (_, index) => {
    const [first, last] = [index, index + 1].map((edge) =>
      add(start, multiply(floorDivide(multiply(total, edge), count), step)),
    );
    return {
      inputs,
      part: { kind: 'progression', progression: { start: first, end: last, step } },
      rows: Number(total) / count,
    };
  });
}

export function morselsOfSplits(inputs: readonly number[], splits: readonly FileSplit[]): Morsel[] {
  return splits.map((split) => ({ inputs, part: { kind: 'file', split }, rows: split.rows }));
}

export function morselsOfPartitions(
  inputs: readonly number[],
  blocks: readonly Block[],
  most: { rows: number; bytes: number },
): Morsel[] {
  return partitionRanges(blocks, most).map(({ start, end, rows }) => ({
    inputs,
    part: { kind: 'partitions', range: { start, end } },
    rows,
  }));
}
