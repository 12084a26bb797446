import { unsupported } from '../../errors/general.js';
import { locate } from '../../errors/place.js';
import { positionsOf } from '../../expression/columns.js';
import type { Bound, BoundBoundary, Reference } from '../../plan/bound.js';
import type { WindowKernel } from '../../plan/function.js';
import { bindOperation } from '../../plan/operation.js';
import type { Windows } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import type { Value } from '../../values/value.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Vector, pickColumns } from '../../vector/vector.js';
import { VectorWriter } from '../../vector/writer.js';
import type { Execution } from '../execution.js';
import { fastPaths } from '../fast-paths.js';
import { SORT_BYTES_PER_ROW } from '../sort/radix-sort.js';
import { holdOrSpill } from '../spill.js';
import type { Column } from './boundaries.js';
import { frameKernel } from './frame-aggregate.js';
import { type Edge, type FunctionInputs, PartitionView } from './partition.js';
import { type SortedInput, WINDOW_ROWS, sortInMemory, sortOnDisk } from './sorted-input.js';

type WindowFunction = Windows['functions'][number];

export function windows(plan: Windows, columns: readonly Reference[], execution: Execution): Stream {
  const wanted = new Set(columns.map(({ id }) => id));
  const functions = plan.functions.filter(({ column }) => wanted.has(column.id));
  const made = functions.map(({ column }) => column);
  const carried = columns.filter(({ id }) => !made.some((column) => column.id === id));
  const positions = positionsOf(columns, [...carried, ...made]);
  const partitionBy = plan.partitionBy.map((key) => ({ key, ascending: true, nullsFirst: true }));
  const keys = [...partitionBy, ...plan.orderBy].map(({ key }) => key);
  const inputs = [...keys];
  const positionOf = (input: Bound): number =>
    inputs.findIndex(
      (known) => known === input || (known.kind === 'reference' && input.kind === 'reference' && known.id === input.id),
    );
  const read = [...carried, ...functions.flatMap((own) => expressionsOfFunction(own, plan))];
  for (const input of read) if (positionOf(input) < 0) inputs.push(input);
  const windowKeys = { partitionBy, orderBy: plan.orderBy };

  function* compute(sorted: SortedInput): Stream {
    const cursors: ResultCursor[] = [];
    for (const definition of functions) {
      const own = inputsOfFunction(definition, plan, (input) => sorted.column(positionOf(input)));
      cursors.push(new ResultCursor(definition.value, new PartitionView(sorted.boundaries, own)));
      yield;
    }
    yield* flatMapBatches(sorted.batches(carried.map(positionOf)), function* ({ length, columns: given }) {
      const output = [...given];
      for (const cursor of cursors) output.push(yield* cursor.read(length));
      yield pickColumns({ length, columns: output }, positions);
    });
  }

  function* candidates(): Stream {
    const library = yield* fastPaths.ifAvailable();
    const rows = execution.open(plan.input, inputs);
    yield* library?.topOfPartitions(rows, plan, [...keys.keys()], execution) ?? rows;
  }

  const reservation = execution.reserve(WINDOW_ROWS, true);
  return holdOrSpill(plan.limit ? candidates() : execution.open(plan.input, inputs), reservation, {
    bytesPerRow: SORT_BYTES_PER_ROW,
    *inMemory(batches) {
      const table = yield* concatBatches(batches.splice(0), inputs.length);
      reservation.add(table.length * SORT_BYTES_PER_ROW);
      yield* compute(yield* sortInMemory(table, windowKeys, [...new Set(read.map(positionOf))], execution));
    },
    *spilling(rows) {
      yield* compute(yield* sortOnDisk(rows, windowKeys, inputs.length, execution));
    },
  });
}

function expressionsOfFunction({ value, frame }: WindowFunction, { orderBy }: Windows): Bound[] {
  const edges = [frame.lower, frame.upper].filter((edge) => typeof edge === 'object');
  return [...value.args, ...edges, ...(edges.length > 0 ? [orderBy[0].key] : [])];
}

function inputsOfFunction(
  { value, frame }: WindowFunction,
  { orderBy: [order] }: Windows,
  inOrder: (input: Bound) => Column,
): FunctionInputs {
  const edgeOf = (boundary: BoundBoundary): Edge => (typeof boundary === 'object' ? inOrder(boundary) : boundary);
  const [lower, upper] = [edgeOf(frame.lower), edgeOf(frame.upper)];
  const isRange = typeof lower === 'function' || typeof upper === 'function';
  return {
    args: value.args.map(inOrder),
    lower,
    upper,
    range: isRange ? { order, keys: inOrder(order.key) } : undefined,
  };
}

/** One row's result can cost as much as its whole frame, so pauses come more often than batches. */
const ROWS_PER_PAUSE = 512;

/** Computes one function for the sorted rows, a stretch at a time. */
class ResultCursor {
  private readonly kernel: WindowKernel;
  private resultAt: (row: number) => Value = () => null;
  private partitionStart = 0;
  private row = 0;

  constructor(
    private readonly call: WindowFunction['value'],
    private readonly partition: PartitionView,
  ) {
    if (call.kind === 'aggregate' && (call.distinct || call.filter))
      throw unsupported('DISTINCT or FILTER over a window');
    this.kernel = call.kind === 'aggregate' ? frameKernel(call) : bindOperation(call.operation);
  }

  *read(length: number): Task<Vector> {
    const writer = new VectorWriter(this.call.type, length);
    for (let start = 0; start < length; start += ROWS_PER_PAUSE) {
      try {
        this.write(writer, start, Math.min(start + ROWS_PER_PAUSE, length));
      } catch (error) {
        throw locate(error, this.call.origin ?? this.call.text);
      }
      yield;
    }
    return writer.finish(length);
  }

  private write(writer: VectorWriter, start: number, end: number): void {
    const { partition } = this;
    for (let index = start; index < end; index++) {
      if (this.row === partition.size) {
        partition.moveTo((this.partitionStart += partition.size));
        this.resultAt = this.kernel(partition);
        this.row = 0;
      }
      writer.set(index, this.resultAt(this.row++));
    }
  }
}
