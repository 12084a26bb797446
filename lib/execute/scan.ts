import { nullOnError } from '../errors/spark-error.js';
import { positionsOf } from '../expression/columns.js';
import { conjuncts, isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Scan } from '../plan/plan.js';
import { DEFAULT_COLLATION } from '../types/data-type.js';
import { sameType } from '../types/predicates.js';
import type { Value } from '../values/value.js';
import { type Stream, isBatch } from '../vector/stream.js';
import type { ColumnPredicate, ScanRequest } from '../vector/table.js';
import { sliceBatch } from '../vector/vector.js';
import type { Execution } from './execution.js';
import { type Cell, interpret } from '../expression/interpret.js';

type Operator = ColumnPredicate['operator'];

/** Each comparison, and what it becomes when its operands change places. */
const MIRRORED = new Map<string, Operator>([
  ['=', '='],
  ['<', '>'],
  ['<=', '>='],
  ['>', '<'],
  ['>=', '<='],
]);

export function scanRequest(
  plan: Scan,
  columns: readonly Reference[],
  { batchSize, progress }: Execution,
): ScanRequest {
  const indexes = new Map(plan.columns.map(({ column, index }) => [column.id, index]));
  const hints = plan.hints.flatMap(conjuncts).filter((hint) => !isVolatile(hint));
  const available = plan.columns.map(({ column }) => column);
  return {
    columns: positionsOf(columns, available).map((position) => plan.columns[position].index),
    predicates: hints.flatMap((hint) => predicateOf(hint, indexes) ?? []),
    batchSize,
    progress,
    mayMatch: (constants) => hints.every((hint) => mayHold(hint, indexes, constants)),
  };
}

export function* scan(plan: Scan, columns: readonly Reference[], execution: Execution): Stream {
  const { batchSize, progress } = execution;
  for (const item of plan.table.scan(scanRequest(plan, columns, execution))) {
    if (!isBatch(item)) yield item;
    else if (item.length === 0) yield;
    else {
      progress.rows += item.length;
      for (let start = 0; start < item.length; start += batchSize) yield sliceBatch(item, start, start + batchSize);
    }
  }
}

function predicateOf(hint: Bound, indexes: ReadonlyMap<number, number>): ColumnPredicate | undefined {
  if (hint.kind !== 'invoke' || hint.args.length !== 2) return undefined;
  const mirrored = MIRRORED.get(hint.name);
  const flipped = hint.args[0].kind === 'constant';
  const [reference, bound] = flipped ? hint.args.toReversed() : hint.args;
  if (!mirrored || reference.kind !== 'reference' || bound.kind !== 'constant') return undefined;
  const { type, value } = bound;
  const column = indexes.get(reference.id);
  const collated = type.kind === 'string' && type.collation !== DEFAULT_COLLATION;
  if (column === undefined || value === null || collated || !sameType(type, reference.type)) return undefined;
  return { column, operator: flipped ? mirrored : (hint.name as Operator), value };
}

function mayHold(hint: Bound, indexes: ReadonlyMap<number, number>, constants: ReadonlyMap<number, Value>): boolean {
  const cells = new Map<number, Cell>();
  for (const id of referencesOf([hint]).keys()) {
    const value = constants.get(indexes.get(id) ?? -1);
    if (value === undefined) return true;
    cells.set(id, { value });
  }
  // A failure is left for the filter to raise, if a row gets that far.
  return nullOnError(() => interpret(hint, cells)() === true)() ?? true;
}
