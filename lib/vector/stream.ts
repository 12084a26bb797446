import { type Pause, type Task, isPauseDue } from '../task.js';
import type { StructType } from '../types/data-type.js';
import { type Batch, sliceBatch } from './vector.js';

/** Batches, made as they are asked for, among the pauses of whatever makes them. Closing it frees its sources. */
export type Stream = Generator<Batch | Pause, void, void>;

/** A query's rows. */
export interface Result {
  readonly schema: StructType;
  readonly batches: Stream;
}

export function isBatch(item: Batch | Pause): item is Batch {
  return item !== undefined && 'columns' in item;
}

/** Changes each batch, dropping those that come out empty. */
export function* mapBatches(stream: Stream, change: (batch: Batch) => Batch): Stream {
  for (const item of stream) {
    if (isBatch(item)) {
      const changed = change(item);
      yield changed.length > 0 ? changed : undefined;
    } else yield item;
  }
}

/** Turns each batch into any number of them. */
export function* flatMapBatches(stream: Stream, change: (batch: Batch) => Stream): Stream {
  for (const item of stream) {
    if (isBatch(item)) {
      yield* change(item);
      if (isPauseDue()) yield;
    } else yield item;
  }
}

/** Cuts batches to at most `size` rows. */
export function* inSlices(stream: Stream, size: number): Stream {
  for (const item of stream) {
    if (!isBatch(item) || item.length <= size) yield item;
    else for (let start = 0; start < item.length; start += size) yield sliceBatch(item, start, start + size);
  }
}

/** Reads a stream to its end, pausing after each batch. */
export function* consume(stream: Stream, take: (batch: Batch) => void): Task<void> {
  for (const item of stream) {
    if (isBatch(item)) {
      take(item);
      if (isPauseDue()) yield;
    } else yield item;
  }
}

export function* collectBatches(stream: Stream): Task<Batch[]> {
  const batches: Batch[] = [];
  yield* consume(stream, (batch) => batches.push(batch));
  return batches;
}

export function* streamOf(items: Iterable<Batch | Pause>): Stream {
  yield* items;
}

/** Runs `use` on the stream if that has any batch. */
export function* whenAny(stream: Stream, use: (stream: Stream) => Stream): Stream {
  try {
    let step = stream.next();
    for (; !step.done && !isBatch(step.value); step = stream.next()) yield step.value;
    if (step.done) return;
    const first = step.value;
    function* all(): Stream {
      yield first;
      yield* stream;
    }
    yield* use(all());
  } finally {
    stream.return();
  }
}
