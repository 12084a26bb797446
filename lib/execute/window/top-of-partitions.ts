// Top-k per partition. Before a window sorts its rows, those that cannot rank high enough are dropped by their first sort key.
import type { Windows } from '../../plan/plan.js';
import { compactBatch } from '../../vector/compact.js';
import { withRoom } from '../../grow.js';
import { orderNumbers } from '../../vector/order-numbers.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { keepRows, takeInts } from '../../vector/take.js';
import { type Batch, layoutOf, pickColumns } from '../../vector/vector.js';
import { type Execution, withReservation } from '../execution.js';
import { KeyIndex } from '../keys/key-index.js';
import { bucketsOf } from '../join/buckets.js';

type Limit = NonNullable<Windows['limit']>;

/** Rows, each with its partition and a number that ascends in the window's order. */
interface Contenders {
  readonly batch: Batch;
  readonly partitions: Int32Array;
  readonly scores: Float64Array;
}

const WHAT = 'the first rows of a window';
const FEWEST_ROWS_PRUNED = 2 ** 16;
const BYTES_PER_CONTENDER = 24;

/**
 * Gives, in their order, all the rows that are within the window's limit, and some others that tie with them.
 * @param keys Where the batches have the partition's keys, followed by the sort keys.
 */
export function topOfPartitions(batches: Stream, plan: Windows, keys: readonly number[], execution: Execution): Stream {
  const { limit, partitionBy } = plan;
  const order = plan.orderBy.at(0);
  if (!limit || (order && layoutOf(order.key.type) === 'boxed')) return batches;
  const partitionKeys = keys.slice(0, partitionBy.length);
  let rowsSeen = 0;

  function scoresOf({ length, columns }: Batch): Float64Array {
    if (!order) return Float64Array.from({ length }, () => rowsSeen++);
    const scores = orderNumbers(columns[keys[partitionBy.length]]);
    const [sign, ofNull] = [order.ascending ? 1 : -1, order.nullsFirst ? -Infinity : Infinity];
    for (let row = 0; row < length; row++) scores[row] = scores[row] === scores[row] ? sign * scores[row] : ofNull;
    return scores;
  }

  return withReservation(execution.reserve(WHAT, true), (keyReservation) =>
    withReservation(execution.reserve(WHAT, true), function* (reservation) {
      const index = new KeyIndex(partitionBy, keyReservation);
      const cutoffs = new Cutoffs(limit);
      let held: Contenders[] = [];
      let [rows, mostRows] = [0, FEWEST_ROWS_PRUNED];

      function hold(contenders: Contenders): void {
        const kept = cutoffs.passing(contenders);
        if (kept.batch.length === 0) return;
        held.push(kept);
        rows += kept.batch.length;
        reservation.addBatch(kept.batch);
        reservation.add(kept.batch.length * BYTES_PER_CONTENDER);
      }

      function prune(): void {
        const before = held;
        cutoffs.tighten(before, index.size);
        reservation.release();
        [held, rows] = [[], 0];
        before.forEach(hold);
        mostRows = Math.max(mostRows, rows * 4);
      }

      /** Whoever reads the rows counts them from here on. */
      function release(): Batch[] {
        prune();
        reservation.release();
        keyReservation.release();
        return held.splice(0).map(({ batch }) => batch);
      }

      // With too many partitions to hold, the rest pass.
      let isPruning = true;
      yield* flatMapBatches(batches, function* (batch) {
        if (!isPruning) return yield batch;
        const partitions = index.add(pickColumns(batch, partitionKeys)).ids.slice(0, batch.length);
        hold({ batch, partitions, scores: scoresOf(batch) });
        if (rows > mostRows) prune();
        isPruning = !reservation.wouldRefuse() && !keyReservation.wouldRefuse();
        if (!isPruning) yield* release();
      });
      yield* release();
    }),
  );
}

/** For each partition, the worst score that a row within the limit can have. */
class Cutoffs {
  private scores = new Float64Array(0);

  constructor(private readonly limit: Limit) {}

  passing(contenders: Contenders): Contenders {
    const { batch, partitions, scores } = contenders;
    const cutoffs = this.scores;
    const passed = new Int32Array(batch.length);
    let count = 0;
    for (let row = 0; row < passed.length; row++) {
      passed[count] = row;
      if (partitions[row] >= cutoffs.length || scores[row] <= cutoffs[partitions[row]]) count++;
    }
    if (count === passed.length) return contenders;
    const rows = passed.subarray(0, count);
    const kept = new Float64Array(count);
    for (let at = 0; at < count; at++) kept[at] = scores[rows[at]];
    return { batch: compactBatch(keepRows(batch, rows)), partitions: takeInts(partitions, rows), scores: kept };
  }

  tighten(held: readonly Contenders[], partitionCount: number): void {
    const cutoffs = (this.scores = new Float64Array(partitionCount).fill(Infinity));
    if (this.limit.count === 1) return held.forEach((contenders) => lowerToLeast(cutoffs, contenders));
    const length = held.reduce((sum, { batch }) => sum + batch.length, 0);
    const [partitions, scores] = [new Int32Array(length), new Float64Array(length)];
    let filled = 0;
    for (const part of held) {
      partitions.set(part.partitions, filled);
      scores.set(part.scores, filled);
      filled += part.batch.length;
    }
    const { starts, rows } = bucketsOf(partitions, partitionCount);
    let own = new Float64Array(0);
    for (let partition = 0; partition < partitionCount; partition++) {
      const size = starts[partition + 1] - starts[partition];
      if (size < this.limit.count) continue;
      own = withRoom(own, size);
      for (let at = 0; at < size; at++) own[at] = scores[rows[starts[partition] + at]];
      cutoffs[partition] = this.cutoffOf(own.subarray(0, size).sort());
    }
  }

  private cutoffOf(sorted: Float64Array): number {
    const { count, dense } = this.limit;
    if (!dense) return sorted[Math.ceil(count) - 1];
    for (let at = 0, rank = 0; at < sorted.length; at++) {
      if ((at === 0 || sorted[at] !== sorted[at - 1]) && ++rank >= count) return sorted[at];
    }
    return Infinity;
  }
}

function lowerToLeast(cutoffs: Float64Array, { partitions, scores }: Contenders): void {
  for (let row = 0; row < scores.length; row++)
    if (scores[row] < cutoffs[partitions[row]]) cutoffs[partitions[row]] = scores[row];
}
