import { unsupported } from '../../errors/general.js';
import { locate } from '../../errors/place.js';
import { positionsOf } from '../../expression/columns.js';
import type { Bound, BoundBoundary, Reference } from '../../plan/bound.js';
import type { WindowKernel } from '../../plan/function.js';
import { bindOperation } from '../../plan/operation.js';
import type { Windows } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import type { Value } from '../../values/value.js';
import type { Stream } from '../../vector/stream.js';
import { take } from '../../vector/take.js';
import { type Vector, pickColumns } from '../../vector/vector.js';
import { VectorWriter } from '../../vector/writer.js';
import { type Execution, materialize, withReservation } from '../execution.js';
import { sortKeysOf } from '../sort/normalize.js';
import { SORT_BYTES_PER_ROW } from '../sort/radix-sort.js';
import { sortTable } from '../sort/sort-table.js';
import { frameKernel } from './frame-aggregate.js';
import { type Edge, type FunctionInputs, PartitionView, SortedRows } from './partition.js';
import { topOfPartitions } from './top-of-partitions.js';

type WindowFunction = Windows['functions'][number];

export function windows(plan: Windows, columns: readonly Reference[], execution: Execution): Stream {
  const wanted = new Set(columns.map(({ id }) => id));
  const functions = plan.functions.filter(({ column }) => wanted.has(column.id));
  const made = functions.map(({ column }) => column);
  const carried = columns.filter(({ id }) => !made.some((column) => column.id === id));
  const positions = positionsOf(columns, [...carried, ...made]);
  const partitionBy = plan.partitionBy.map((key) => ({ key, ascending: true, nullsFirst: true }));
  const keys = [...partitionBy, ...plan.orderBy].map(({ key }) => key);
  const inputs = [...new Set([...keys, ...carried, ...functions.flatMap(expressionsOfFunction)])];

  return withReservation(execution.reserve('the rows of a window'), function* (reservation) {
    const keyPositions = keys.map((key) => inputs.indexOf(key));
    const batches = topOfPartitions(execution.open(plan.input, inputs), plan, keyPositions, execution);
    const table = yield* materialize(batches, inputs.length, reservation);
    reservation.add(table.length * SORT_BYTES_PER_ROW);
    const keyVectors = keyPositions.map((position) => table.columns[position]);
    const partitionKeys = yield* sortKeysOf(partitionBy, keyVectors);
    const orderKeys = yield* sortKeysOf(plan.orderBy, keyVectors.slice(partitionBy.length));
    const { rows, keys: digits, columns: moved } = yield* sortTable([...partitionKeys, ...orderKeys], table);
    const vectors = new Map(inputs.map((input, index) => [input, moved[index]]));
    const vectorOf = (input: Bound): Vector => vectors.get(input) as Vector;
    const sorted = new SortedRows(rows, digits.slice(0, partitionKeys.length), digits.slice(partitionKeys.length));
    const cursors: ResultCursor[] = [];
    for (const definition of functions) {
      const read = inputsOfFunction(definition, plan, (input) => take(vectorOf(input), rows));
      cursors.push(new ResultCursor(definition.value, new PartitionView(sorted, read)));
      yield;
    }
    for (let start = 0; start < rows.length; start += execution.batchSize) {
      const chosen = rows.subarray(start, start + execution.batchSize);
      const output = carried.map((column) => take(vectorOf(column), chosen));
      for (const cursor of cursors) output.push(yield* cursor.read(chosen.length));
      yield pickColumns({ length: chosen.length, columns: output }, positions);
    }
  });
}

function expressionsOfFunction({ value, frame }: WindowFunction): Bound[] {
  return [...value.args, ...[frame.lower, frame.upper].filter((edge) => typeof edge === 'object')];
}

function inputsOfFunction(
  { value, frame }: WindowFunction,
  { orderBy: [order] }: Windows,
  inOrder: (input: Bound) => Vector,
): FunctionInputs {
  const edgeOf = (boundary: BoundBoundary): Edge => (typeof boundary === 'object' ? inOrder(boundary) : boundary);
  const [lower, upper] = [edgeOf(frame.lower), edgeOf(frame.upper)];
  const isRange = typeof lower === 'object' || typeof upper === 'object';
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
