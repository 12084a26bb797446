// Joins whose build side does not fit in memory.
import { scalarSubqueryTooManyRows } from '../../errors/execution.js';
import { positionsOf } from '../../expression/columns.js';
import { compileProgram, readingFrom } from '../../expression/program.js';
import { newColumn } from '../../plan/bound-nodes.js';
import type { Task } from '../../task.js';
import { BIGINT, BOOLEAN } from '../../types/data-type.js';
import { isCollated } from '../../types/predicates.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, consume, flatMapBatches, mapBatches, streamOf } from '../../vector/stream.js';
import { keepRows, rowsWhere } from '../../vector/take.js';
import { type Batch, type Vector, batchOf, pickColumns, sliceColumns, valueAt } from '../../vector/vector.js';
import { freeBlocks } from '../buffer/block-writer.js';
import { type Block, partitionRanges, readRows, totalOf } from '../buffer/block.js';
import { hashPartitioner } from '../buffer/hash-partitioner.js';
import { type Execution, hold, withReservation } from '../execution.js';
import type { Reservation } from '../memory.js';
import { readSpilled, spillRows, spilledRanges } from '../spill.js';
import { BUILD_SIDE, INDEX_BYTES_PER_ROW, type Joining, buildProber } from './probe.js';

/** @nodeOnly */
export const canPartition = ({ keys }: Joining): boolean => keys.some(({ left }) => !isCollated(left.type));

/**
 * The Grace hash join: both sides go to the disk by the hash of their keys, and `joinPart` joins each partition. It is
 * told if that has the whole build side, which more partitioning would then not part.
 * @nodeOnly
 */
export function* graceJoin(
  joining: Joining,
  left: Stream,
  right: Stream,
  execution: Execution,
  level: number,
  joinPart: (left: Stream, openRight: () => Stream, isSkewed: boolean) => Stream,
): Stream {
  function spillSide(side: 'left' | 'right', rows: Stream): Task<Block[]> {
    const keys = joining.keys.map((key) => key[side]);
    const keysOf = readingFrom(joining[side], compileProgram([], keys, execution.settings));
    return spillRows(
      rows,
      execution,
      hashPartitioner(
        keys.map(({ type }) => type),
        keysOf,
        level,
      ),
    );
  }
  const builds = yield* spillSide('right', right);
  const probes = yield* spillSide('left', left);
  const isSkewed = partitionRanges(builds, { rows: 0, bytes: 0 }).length === 1;
  for (const range of spilledRanges([...builds, ...probes], execution))
    yield* joinPart(readSpilled(probes, range, execution), () => readSpilled(builds, range, execution), isSkewed);
  freeBlocks([...builds, ...probes], execution.budget);
}

/** What is known of a left row. Only a null-aware IN has the one in the middle. */
const [UNMATCHED, UNKNOWN, MATCHED] = [0, 1, 2];

/** The block nested-loop join: all the left rows are read again for each block of right rows that fits. @nodeOnly */
export function blockNestedJoin(joining: Joining, left: Stream, right: Stream, execution: Execution): Stream {
  return withReservation(execution.reserve(BUILD_SIDE, true), function* (reservation) {
    const builds = yield* spillRows(right, execution);
    const probes = yield* spillRows(left, execution);
    const passes = new Passes(joining, probes, execution, reservation);
    const held: Batch[] = [];
    let rows = 0;
    function* pass(): Stream {
      yield* passes.join(yield* concatBatches(held.splice(0), joining.right.length));
      rows = 0;
      reservation.release();
    }
    yield* flatMapBatches(readRows(builds, execution), function* (batch) {
      held.push(hold(batch, reservation));
      rows += batch.length;
      if (reservation.wouldRefuse(rows * INDEX_BYTES_PER_ROW)) yield* pass();
    });
    if (held.length > 0) yield* pass();
    yield* passes.finish();
    freeBlocks([...builds, ...probes], execution.budget);
  });
}

class Passes {
  private readonly states: Uint8Array;
  private readonly givesPairs: boolean;

  constructor(
    private readonly joining: Joining,
    private readonly probes: readonly Block[],
    private readonly execution: Execution,
    private readonly reservation: Reservation,
  ) {
    this.states = new Uint8Array(totalOf(probes, 'rows'));
    this.givesPairs = !['semi', 'anti', 'mark'].includes(joining.type);
  }

  /** Gives the pairs for one block of right rows, and notes which left rows they have. */
  *join(right: Batch): Stream {
    yield* this.givesPairs ? this.pair(right) : this.mark(right);
  }

  /** The rows that only all the blocks together decide. */
  *finish(): Stream {
    const { joining, execution, states } = this;
    const { type, mark, columns } = joining;
    if (type === 'inner' || type === 'right') return;
    const none = yield* concatBatches([], joining.right.length);
    const padder = this.givesPairs
      ? yield* buildProber({ ...joining, type: 'left' }, none, execution, this.reservation)
      : undefined;
    const positions = padder ? [] : positionsOf(columns, mark ? [...joining.left, mark] : joining.left);
    yield* this.eachLeft(function* (batch, first) {
      const own = states.subarray(first, first + batch.length);
      const matched = own.map((state) => Number(state === MATCHED));
      if (type === 'mark') {
        const marks: Vector = {
          layout: 'boolean',
          values: matched,
          nulls: own.map((state) => Number(state === UNKNOWN)),
        };
        return yield pickColumns(batchOf(batch.length, [...batch.columns, marks]), positions);
      }
      const kept = keepRows(batch, rowsWhere(matched, type === 'semi' ? 1 : 0));
      if (!padder) yield pickColumns(kept, positions);
      else if (kept.length > 0) yield* padder.probe(kept);
    });
  }

  private *pair(right: Batch): Stream {
    const { joining, states } = this;
    const { type, columns } = joining;
    const number = newColumn({ type: BIGINT, nullable: true, text: 'row' });
    const numbered: Joining = {
      ...joining,
      type: type === 'right' || type === 'full' ? 'right' : 'inner',
      left: [...joining.left, number],
      columns: [...columns, number],
    };
    const prober = yield* buildProber(numbered, right, this.execution, this.reservation);
    const pairs = this.eachLeft(({ length, columns: own }, first) => {
      const values = Float64Array.from({ length }, (_, row) => first + row);
      return prober.probe(batchOf(length, [...own, { layout: 'float64', values, nulls: null }]));
    });
    yield* mapBatches(pairs, (batch) => {
      for (const row of batch.columns[columns.length].values as Float64Array) {
        if (type === 'single' && states[row] === MATCHED) throw scalarSubqueryTooManyRows();
        states[row] = MATCHED;
      }
      return sliceColumns(batch, 0, columns.length);
    });
    yield* mapBatches(streamOf(prober.finish?.() ?? []), (batch) => sliceColumns(batch, 0, columns.length));
  }

  private *mark(right: Batch): Stream {
    const { states } = this;
    const mark = newColumn({ type: BOOLEAN, nullable: true, text: 'mark' });
    const prober = yield* buildProber(
      { ...this.joining, type: 'mark', mark, columns: [mark] },
      right,
      this.execution,
      this.reservation,
    );
    yield* this.eachLeft((batch, first) =>
      consume(prober.probe(batch), ({ length, columns: [marks] }) => {
        for (let row = 0; row < length; row++) {
          const value = valueAt(marks, row);
          states[first + row] = Math.max(states[first + row], value === null ? UNKNOWN : value ? MATCHED : UNMATCHED);
        }
      }),
    );
  }

  /** @param visit Gets each batch of left rows, and the number of its first. */
  private eachLeft(visit: (batch: Batch, first: number) => Stream): Stream {
    let next = 0;
    return flatMapBatches(readRows(this.probes, this.execution), (batch) => {
      const first = next;
      next += batch.length;
      return visit(batch, first);
    });
  }
}
