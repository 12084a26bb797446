// The bytes that an action makes, as a Web stream that runs the action only as far as it is read.
import { cancelled } from '../lib/errors/general.js';
import { causedBy } from '../lib/errors/spark-error.js';
import { type Chunks, isChunk } from '../lib/storage/source.js';
import type { Task } from '../lib/task.js';
import type { Progress } from '../lib/vector/table.js';
import { type ActionOptions, Driver } from './driver.js';

function* nextChunk(chunks: Chunks): Task<Uint8Array | undefined> {
  for (let step = chunks.next(); !step.done; step = chunks.next()) {
    if (isChunk(step.value)) return step.value;
    yield step.value;
  }
  return undefined;
}

export function byteStream(make: (progress: Progress) => Chunks, options: ActionOptions): ReadableStream<Uint8Array> {
  const stop = new AbortController();
  const driver = new Driver(options, stop.signal);
  const { signal } = options;
  const chunks = make(driver.progress);
  let fail: (error: unknown) => void;
  const abort = (): void => {
    fail(causedBy(cancelled(), signal?.reason));
    release();
  };
  function release(): void {
    signal?.removeEventListener('abort', abort);
    stop.abort();
    // It may be running just now, if it is the query that aborts.
    queueMicrotask(() => chunks.return());
  }
  const source: UnderlyingDefaultSource<Uint8Array> = {
    start(controller) {
      fail = (error) => controller.error(error);
      if (signal?.aborted) abort();
      else signal?.addEventListener('abort', abort);
    },
    async pull(controller) {
      try {
        await driver.giveWay();
        const chunk = await driver.run(nextChunk(chunks));
        if (chunk) return controller.enqueue(chunk);
        driver.report();
        controller.close();
      } catch (error) {
        fail(error);
      }
      release();
    },
    cancel: release,
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
