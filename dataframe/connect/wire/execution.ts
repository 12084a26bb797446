// One run of a plan on the server, which outlives a broken connection.
import { cancelled } from '../../../lib/errors/general.js';
import type { Channel, Responses } from './channel.js';
import type { Received, Sent } from './codec.js';
import { hasCondition } from './failures.js';

export type Response = Received<'ExecutePlanResponse'>;

const BY_OPERATION_ID = 3;
const INTERRUPT_TRIES = 10;
const INTERRUPT_PAUSE = 200;

export class Execution {
  private readonly operationId = crypto.randomUUID();
  private responses?: Responses;
  private lastResponseId?: string;
  /** Whether the server may know of the operation. */
  private sent = false;
  /** Whether the server has said that the operation is over, well or badly. */
  private over = false;
  private acknowledging = false;
  private ending?: Promise<void>;

  constructor(
    private readonly channel: Channel,
    private readonly plan: Sent<'Plan'>,
  ) {}

  /** The next response, or nothing after the last. The server resumes a stream after the last response that we name. */
  async next(): Promise<Response | undefined> {
    for (const backoff = this.channel.backoff(); !this.over;) {
      try {
        if (!this.responses) await backoff.during(this.channel.connected());
        if (this.ending) throw cancelled();
        const response = await (this.responses ??= this.attach()).next();
        if (response) return this.accept(response);
        // The server ends a long call on purpose, and expects another.
        this.responses = undefined;
        backoff.reset();
      } catch (error) {
        if (this.responses?.gotThrough()) backoff.reset();
        this.responses?.cancel();
        this.responses = undefined;
        if (this.ending) throw cancelled();
        const unknown = hasCondition(error, 'INVALID_HANDLE.OPERATION_NOT_FOUND');
        // The request never arrived, so sending it again runs nothing twice.
        if (unknown && this.lastResponseId === undefined) this.sent = false;
        else await backoff.after(error).catch(this.fail);
      }
    }
    return undefined;
  }

  /** Stops the operation if it still runs, and lets the server forget it. Never fails: the server also times it out. */
  end(): Promise<void> {
    return (this.ending ??= this.release().catch(() => undefined));
  }

  private readonly fail = (error: unknown): never => {
    this.over = true;
    // There is no telling a server that cannot be reached.
    if (hasCondition(error, 'CONNECT_FAILED.UNREACHABLE')) this.sent = false;
    throw error;
  };

  private attach(): Responses {
    const { channel, operationId, plan, lastResponseId } = this;
    if (this.sent) return channel.stream('ReattachExecute', { operationId, lastResponseId });
    const requestOptions = [{ reattachOptions: { reattachable: true } }];
    const responses = channel.stream('ExecutePlan', { operationId, plan, requestOptions });
    this.sent = true;
    return responses;
  }

  private accept(response: Response): Response {
    const { responseId } = response;
    this.lastResponseId = responseId;
    this.over = response.resultComplete !== undefined;
    if (response.arrowBatch && response.arrowBatch.startOffset > 0 && !this.acknowledging) {
      this.acknowledging = true;
      const done = (): boolean => (this.acknowledging = false);
      const request = { operationId: this.operationId, releaseUntil: { responseId } };
      this.channel.call('ReleaseExecute', request).then(done, done);
    }
    return response;
  }

  private async release(): Promise<void> {
    const { channel, operationId } = this;
    try {
      // An interrupt can overtake the request that it is meant for.
      for (let tries = 0; this.sent && !this.over && tries < INTERRUPT_TRIES; tries++) {
        const { interruptedIds } = await channel.call('Interrupt', { interruptType: BY_OPERATION_ID, operationId });
        if (interruptedIds.length > 0 || this.lastResponseId !== undefined) break;
        await new Promise((resume) => setTimeout(resume, INTERRUPT_PAUSE));
      }
      if (this.sent) await channel.call('ReleaseExecute', { operationId, releaseAll: {} });
    } finally {
      this.responses?.cancel();
    }
  }
}
