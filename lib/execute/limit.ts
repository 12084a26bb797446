import type { Reference } from '../plan/bound.js';
import type { Limit, Tail } from '../plan/plan.js';
import { type Stream, consume, isBatch } from '../vector/stream.js';
import { type Batch, sliceBatch } from '../vector/vector.js';
import { type Execution, withReservation } from './execution.js';

export function* limit({ input, offset, count }: Limit, columns: readonly Reference[], execution: Execution): Stream {
  if (count === 0) return;
  let seen = 0;
  for (const item of execution.open(input, columns)) {
    if (!isBatch(item)) {
      yield item;
      continue;
    }
    const start = Math.max(offset - seen, 0);
    yield start < item.length ? sliceBatch(item, start, Math.min(offset + count - seen, item.length)) : undefined;
    seen += item.length;
    if (seen >= offset + count) return;
  }
}

export function tail({ input, count }: Tail, columns: readonly Reference[], execution: Execution): Stream {
  return withReservation(execution.reserve('a tail'), function* (reservation) {
    const kept: Batch[] = [];
    let rows = 0;
    yield* consume(execution.open(input, columns), (batch) => {
      if (rows < count) reservation.addBatch(batch);
      kept.push(batch);
      rows += batch.length;
      while (kept.length > 0 && rows - kept[0].length >= count) rows -= kept.splice(0, 1)[0].length;
    });
    if (rows > count) kept[0] = sliceBatch(kept[0], rows - count, kept[0].length);
    yield* kept;
  });
}
