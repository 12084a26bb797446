// A file of text is cut at line ends, and a cut may fall inside a quoted cell. The split before it then fails, as one with
// a damaged record does. So where a split fails, a plain scan goes on from that row, and names any fault with its place.
import type { Input, TableInput } from '../../physical/physical-plan.js';
import { isCancellation } from '../../task.js';
import { type Stream, isBatch, mapBatches } from '../../vector/stream.js';
import type { Progress, ScanRequest, Table } from '../../vector/table.js';
import { sliceBatch } from '../../vector/vector.js';
import type { Morsel } from './job.js';

/** So that rows can be counted, none is skipped. */
const unfiltered = (request: ScanRequest): ScanRequest => ({ ...request, predicates: [], filters: [] });

const bytesOf = ({ part }: Morsel): number => (part.kind === 'file' ? part.split.bytes : 0);

/**
 * A split of text, which tells `count` of its rows. One whose rows are known was cut soundly, and stays as it is.
 * @nodeOnly
 */
export function counted(morsel: Morsel, split: Table, count: (rows: number) => void): Table {
  if (morsel.rows !== undefined) return split;
  return {
    ...split,
    scan: (request) =>
      mapBatches(split.scan(unfiltered(request)), (batch) => {
        count(batch.length);
        return batch;
      }),
  };
}

/** Follows the splits of a pipeline's files in their order. @nodeOnly */
export class SplitGuard {
  readonly totalBytes: number;
  /** Of the current input. */
  private rowsBefore = 0;
  /** The inputs of which a plain scan has read the rest. */
  private readonly finished = new Set<number>();

  constructor(
    private readonly morsels: readonly Morsel[],
    private readonly progress: Progress,
    private readonly inputNamed: (id: number) => Input | undefined,
  ) {
    this.totalBytes = morsels.reduce((sum, morsel) => sum + bytesOf(morsel), 0);
    progress.totalBytes += this.totalBytes;
  }

  /** Whether a morsel's rows have been given already. */
  isCovered(index: number): boolean {
    return this.finished.has(this.morsels[index].inputs[0]);
  }

  /** The table to scan for the split whose turn it is. */
  guarded(index: number, split: Table): Table {
    const morsel = this.morsels[index];
    if (morsel.rows !== undefined) return split;
    const own = counted(morsel, split, (rows) => (this.rowsBefore += rows));
    return { ...own, scan: (request) => this.scanOrRest(own, morsel.inputs[0], request) };
  }

  /** @param rows Those of a split that was read before its turn. */
  finish(index: number, rows = 0): void {
    const { inputs } = this.morsels[index];
    this.progress.bytes += bytesOf(this.morsels[index]);
    this.rowsBefore = this.morsels[index + 1]?.inputs[0] === inputs[0] ? this.rowsBefore + rows : 0;
  }

  private *scanOrRest(split: Table, input: number, request: ScanRequest): Stream {
    try {
      return yield* split.scan(request);
    } catch (error) {
      if (isCancellation(error)) throw error;
    }
    this.finished.add(input);
    const { table } = this.inputNamed(input) as TableInput;
    let left = this.rowsBefore;
    for (const item of table.scan(unfiltered(request))) {
      yield isBatch(item) ? sliceBatch(item, Math.min(left, item.length), item.length) : item;
      if (isBatch(item)) left = Math.max(0, left - item.length);
    }
  }
}
