// Runs the steps above a scan of large files piece by piece, so that threads can share them.
import { tableOfPiece } from '../formats/pieces.js';
import { isVolatile } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { expressionsOf } from '../plan/plan-tree.js';
import type { Plan, Scan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { pack } from '../threads/pack.js';
import { type Work, isOutcome, share } from '../threads/share.js';
import { type Stream, collectBatches, isBatch } from '../vector/stream.js';
import type { Piece, Progress, Table } from '../vector/table.js';
import { type Batch, sliceBatch } from '../vector/vector.js';
import type { Execution } from './execution.js';
import { scanRequest } from './scan.js';

interface Job {
  readonly plan: Plan;
  readonly outputs: readonly Bound[];
  readonly settings: Settings;
}

export type PieceWork = Work<Job, Piece, { readonly batches: readonly Batch[]; readonly scanned: number }>;
type Run = (plan: Plan, outputs: readonly Bound[], context: { settings: Settings; progress: Progress }) => Stream;

/** The results of a few pieces wait in memory, so each must be modest. */
const MOST_CELLS = 2 ** 22;

export function pieceWork(execute: Run): PieceWork {
  return {
    name: 'scan',
    *run({ plan, outputs, settings }, piece) {
      const progress = { rows: 0, bytes: 0, totalBytes: 0 };
      const stream = execute(withTable(plan, tableOfPiece(piece, settings)), outputs, { settings, progress });
      return { batches: yield* collectBatches(stream), scanned: progress.rows };
    },
  };
}

/** The scan below a chain of steps that can each take their rows a piece at a time. */
function scanBelow(plan: Plan): Scan | undefined {
  let node = plan.kind === 'aggregate' && plan.partial ? plan.input : plan;
  while (node.kind === 'extend' || node.kind === 'filter') node = node.input;
  return node.kind === 'scan' ? node : undefined;
}

/** The same chain over another table, or over none. */
export function withTable(plan: Plan, table: Table | undefined): Plan {
  return 'input' in plan ? { ...plan, input: withTable(plan.input, table) } : ({ ...plan, table } as Scan);
}

/** The pieces to run a plan in, if it is a chain above large files. */
export function* piecesOf(plan: Plan, execution: Execution): Task<readonly Piece[] | undefined> {
  const scan = scanBelow(plan);
  if (!scan?.table.split) return undefined;
  if (!execution.cuts.has(scan)) execution.cuts.set(scan, yield* scan.table.split(scanRequest(scan, [], execution)));
  return execution.cuts.get(scan);
}

/** Whether any thread can run such a chain on its pieces. */
export function isShareable(plan: Plan, outputs: readonly Bound[], pieces: readonly Piece[]): boolean {
  const isModest = plan.kind === 'aggregate' || pieces.every(({ rows = 0 }) => rows * outputs.length <= MOST_CELLS);
  const isSequential = (node: Plan): boolean =>
    expressionsOf(node).some(isVolatile) || ('input' in node && isSequential(node.input));
  return (
    isModest &&
    !isSequential(plan) &&
    !outputs.some(isVolatile) &&
    pack([withTable(plan, undefined), outputs]) !== undefined
  );
}

/** Gives the plan's rows in the order of the files. From a piece that fails, it goes on with a plain scan. */
export function* runPieces(
  work: PieceWork,
  plan: Plan,
  outputs: readonly Bound[],
  pieces: readonly Piece[],
  execution: Execution,
): Stream {
  const { settings, progress } = execution;
  const sizeFrom = (first: number): number => pieces.slice(first).reduce((sum, { bytes }) => sum + bytes, 0);
  progress.totalBytes += sizeFrom(0);
  let [scanned, done] = [0, 0];
  for (const item of share(work, { plan: withTable(plan, undefined), outputs, settings }, pieces, settings)) {
    if (!isOutcome(item)) yield item;
    else if (!item.result) break;
    else {
      scanned += item.result.scanned;
      progress.rows += item.result.scanned;
      progress.bytes += pieces[done++].bytes;
      yield* item.result.batches;
      yield;
    }
  }
  const table = scanBelow(plan)?.table;
  if (done === pieces.length || !table) return;
  progress.totalBytes -= sizeFrom(done);
  yield* execution.open(withTable(plan, after(table, scanned)), outputs);
}

/** A table without its first rows. */
function after(table: Table, rows: number): Table {
  return {
    ...table,
    split: undefined,
    *scan(request) {
      let left = rows;
      for (const item of table.scan(request)) {
        yield isBatch(item) ? sliceBatch(item, Math.min(left, item.length), item.length) : item;
        if (isBatch(item)) left = Math.max(0, left - item.length);
      }
    },
  };
}
