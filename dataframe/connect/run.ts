// An action's execution as tasks, which a signal can stop at any pause.
import { brokenProtocol } from '../../lib/errors/connect.js';
import { cancelled } from '../../lib/errors/general.js';
import { type Task, wait } from '../../lib/task.js';
import type { StructType } from '../../lib/types/data-type.js';
import type { Stream } from '../../lib/vector/stream.js';
import type { Progress } from '../../lib/vector/table.js';
import { type Server, batchesOf } from './server.js';
import type { Received, Sent } from './wire/codec.js';
import type { Execution, Response } from './wire/execution.js';

export class Run {
  private execution?: Execution;
  private ended = false;

  constructor(
    private readonly server: Server,
    private readonly progress: Progress,
  ) {}

  /** Gives the first response, by when the server has analyzed the plan. */
  async start(plan: Sent<'Plan'>): Promise<Response | undefined> {
    if (this.ended) throw cancelled();
    this.execution = this.server.start(plan);
    return this.execution.next();
  }

  end(): void {
    this.ended = true;
    if (this.execution) this.server.end(this.execution);
  }

  /** Reads from `response` on, to the first one that passes `wanted`. */
  *find(response: Response | undefined, wanted: (response: Response) => unknown): Task<Response | undefined> {
    for (; response; response = yield* this.next()) {
      if (response.executionProgress) this.advance(response.executionProgress);
      if (wanted(response)) break;
    }
    return response;
  }

  /** The rest of the result. Closing the stream ends the run. */
  batches(schema: StructType): Stream {
    const stream = this.read(schema);
    // A generator that has not started skips its `finally` when it is closed.
    stream.next();
    return stream;
  }

  private *read(schema: StructType): Stream {
    try {
      yield;
      for (let rows = 0n; ;) {
        const batch = (yield* this.find(yield* this.next(), ({ arrowBatch }) => arrowBatch))?.arrowBatch;
        if (!batch) return;
        if (Object.hasOwn(batch, 'startOffset') && batch.startOffset !== rows)
          throw brokenProtocol(`after ${rows} rows came a batch that starts at row ${batch.startOffset}`);
        rows += batch.rowCount;
        this.progress.rows = Number(rows);
        yield* batchesOf(batch, schema);
      }
    } finally {
      this.end();
    }
  }

  private *next(): Task<Response | undefined> {
    return this.execution && (yield* wait(this.execution.next()));
  }

  private advance({ stages }: Received<'ExecutionProgress'>): void {
    const total = (key: keyof Received<'Stage'>): number => stages.reduce((sum, stage) => sum + Number(stage[key]), 0);
    this.progress.bytes = total('inputBytesRead');
    this.progress.tasks = total('numCompletedTasks');
    this.progress.totalTasks = total('numTasks');
  }
}
