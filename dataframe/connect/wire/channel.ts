// One session's gRPC connection.
import { setMaxListeners } from 'node:events';
import { Client, type ClientReadableStream, Metadata, connectivityState, credentials, status } from '@grpc/grpc-js';
import { serverUnreachable, sessionClosed, sessionLost } from '../../../lib/errors/connect.js';
import { explainLimit } from '../../../lib/errors/general.js';
import { type MessageName, type Received, type Sent, decode, encode } from './codec.js';
import type { Endpoint } from './endpoint.js';
import { Backoff, idOfCutError, isServiceError, sparkErrorOf } from './failures.js';

/** The calls with one answer. Each may safely be made twice. */
type Repeatable = 'AddArtifacts' | 'AnalyzePlan' | 'Config' | 'Interrupt' | 'ReleaseExecute' | 'ReleaseSession';

export interface Responses {
  /** The next response, or nothing at the end of the call. */
  next(): Promise<Received<'ExecutePlanResponse'> | undefined>;
  /** Whether the server took the call, however that ended. */
  gotThrough(): boolean;
  cancel(): void;
}

const SERVICE = '/spark.connect.SparkConnectService/';
const CONNECT_MILLISECONDS = 5000;
const ERROR_TEXT_MILLISECONDS = 10_000;
/** A stream that has lasted this long had got through, though it brought nothing. */
const SETTLED_MILLISECONDS = 30_000;
/** A gRPC server hangs up on a client that pings more often than every five minutes. */
const KEEPALIVE_MILLISECONDS = 310_000;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const unchanged = (bytes: Buffer): Buffer => bytes;

export class Channel {
  private readonly client: Client;
  private readonly sessionId: string;
  private serverSessionId?: string;
  private readonly closing = new AbortController();
  private readonly calls = new Set<{ cancel(): void }>();
  /** While it is set, a call with one answer fails after this many milliseconds without it. */
  answerLimit?: number;
  // Private to the language, so that printing a session shows no token.
  readonly #endpoint: Endpoint;

  /** @param patience For how many milliseconds to try a server that is unavailable. */
  constructor(
    endpoint: Endpoint,
    readonly patience?: number,
  ) {
    setMaxListeners(0, this.closing.signal);
    this.#endpoint = endpoint;
    this.sessionId = endpoint.sessionId ?? crypto.randomUUID();
    const security = endpoint.encrypted ? credentials.createSsl() : credentials.createInsecure();
    this.client = new Client(`dns:${endpoint.address}`, security, {
      'grpc.max_receive_message_length': endpoint.messageLimit,
      'grpc.max_send_message_length': endpoint.messageLimit,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      'grpc.keepalive_time_ms': KEEPALIVE_MILLISECONDS,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.enable_retries': 0,
      // A proxy named by the environment would carry an unencrypted token off this machine.
      'grpc.enable_http_proxy': endpoint.local ? 0 : 1,
    });
  }

  /** Whether the session was named by the caller, and so is another client's. */
  get isJoined(): boolean {
    return this.#endpoint.sessionId !== undefined;
  }

  get address(): string {
    return this.#endpoint.address;
  }

  backoff(): Backoff {
    return new Backoff(this.patience, this.serverSessionId !== undefined, this.closing.signal);
  }

  /** Sends one request, or for `AddArtifacts` several, and tries again while the connection is broken. */
  async call<Method extends Repeatable>(
    method: Method,
    ...requests: readonly Sent<`${Method}Request`>[]
  ): Promise<Received<`${Method}Response`>> {
    const messages = requests.map((request) => this.request(`${method}Request`, request));
    for (const backoff = this.backoff(); ;) {
      try {
        await backoff.during(this.connected());
        return this.response(`${method}Response`, await this.send(method, messages, this.answerLimit));
      } catch (error) {
        const isLate = isServiceError(error) && error.code === status.DEADLINE_EXCEEDED && this.answerLimit;
        if (isLate) throw this.noReplyIn(isLate);
        await backoff.after(await this.failureOf(error));
      }
    }
  }

  /** Waits for work of any length, but closes the channel under it once the server leaves a question unanswered. */
  async whileAnswering(work: Promise<unknown>, limit: number): Promise<void> {
    const question = [this.request('AnalyzePlanRequest', { sparkVersion: {} })];
    let timer: NodeJS.Timeout | undefined;
    const ask = async (): Promise<void> => {
      const failure: unknown = await this.send('AnalyzePlan', question, limit).catch((error: unknown) => error);
      if (isServiceError(failure) && failure.code === status.DEADLINE_EXCEEDED) this.close(this.noReplyIn(limit));
      else timer?.refresh();
    };
    timer = setTimeout(() => void ask(), limit / 4);
    await work.finally(() => {
      clearTimeout(timer);
      timer = undefined;
    });
  }

  noReplyIn(milliseconds: number): Error {
    return serverUnreachable(this.address, `no reply in ${milliseconds / 1000} seconds.`);
  }

  /** Starts a call that streams its answer. The server is read only as fast as `next` is called. */
  stream<Method extends 'ExecutePlan' | 'ReattachExecute'>(
    method: Method,
    request: Sent<`${Method}Request`>,
  ): Responses {
    const message = this.request(`${method}Request`, request);
    const path = SERVICE + method;
    const call: ClientReadableStream<Uint8Array> = this.client.makeServerStreamRequest(
      path,
      asBuffer,
      unchanged,
      message,
      this.headers(),
    );
    // `next` reports the failure. Without a listener, one that comes between two reads would end the process.
    let failure: unknown;
    call.on('error', (error) => (failure = error));
    const start = performance.now();
    let isTaken = false;
    this.calls.add(call);
    call.on('metadata', () => (isTaken = true)).on('status', () => this.calls.delete(call));
    const items = call[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>;
    return {
      next: async () => {
        try {
          const { value } = await items.next();
          if (!value && failure) throw failure;
          return value && this.response('ExecutePlanResponse', value);
        } catch (error) {
          throw await this.failureOf(error);
        }
      },
      gotThrough: () => isTaken || performance.now() - start > SETTLED_MILLISECONDS,
      cancel: () => call.cancel(),
    };
  }

  /** Waits until connecting has succeeded or failed. After a failure the next call fails at once, with the reason. */
  async connected(): Promise<void> {
    const deadline = Date.now() + CONNECT_MILLISECONDS;
    for (;;) {
      this.closing.signal.throwIfAborted();
      const channel = this.client.getChannel();
      const state = channel.getConnectivityState(true);
      if (state === connectivityState.READY || state === connectivityState.TRANSIENT_FAILURE) return;
      const late = await new Promise((resume) => channel.watchConnectivityState(state, deadline, resume));
      if (late) throw this.noReplyIn(CONNECT_MILLISECONDS);
    }
  }

  /** Whatever still waits for the server fails with the reason. */
  close(reason: Error = sessionClosed()): void {
    this.closing.abort(reason);
    for (const call of this.calls) call.cancel();
    this.client.close();
  }

  private send(method: string, messages: readonly Uint8Array[], limit = Infinity): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const options = { deadline: Date.now() + limit };
      const call = this.client.makeClientStreamRequest(
        SERVICE + method,
        asBuffer,
        unchanged,
        this.headers(),
        options,
        (error, response) => {
          this.calls.delete(call);
          if (response && !error) resolve(response);
          else reject(error);
        },
      );
      this.calls.add(call);
      for (const message of messages) call.write(message);
      call.end();
    });
  }

  private async failureOf(error: unknown): Promise<unknown> {
    if (this.closing.signal.aborted) return this.closing.signal.reason;
    if (!isServiceError(error)) return error;
    const errorId = idOfCutError(error);
    return sparkErrorOf(error, this.#endpoint, errorId && (await this.wholeText(errorId).catch(() => undefined)));
  }

  private async wholeText(errorId: string): Promise<string | undefined> {
    const question = [this.request('FetchErrorDetailsRequest', { errorId })];
    const answer = await this.send('FetchErrorDetails', question, ERROR_TEXT_MILLISECONDS);
    const { errors, rootErrorIdx } = this.response('FetchErrorDetailsResponse', answer);
    return errors.at(rootErrorIdx)?.message || undefined;
  }

  private headers(): Metadata {
    const metadata = new Metadata();
    for (const [name, value] of this.#endpoint.headers) metadata.set(name, value);
    return metadata;
  }

  private request<Name extends MessageName>(name: Name, fields: Sent<Name>): Uint8Array {
    try {
      return encode(name, {
        sessionId: this.sessionId,
        userContext: { userId: this.#endpoint.userId ?? process.env.USER ?? process.env.USERNAME },
        clientType: this.#endpoint.userAgent,
        clientObservedServerSideSessionId: this.serverSessionId,
        ...fields,
      });
    } catch (error) {
      throw explainLimit(error);
    }
  }

  private response<Name extends MessageName>(name: Name, bytes: Uint8Array): Received<Name> {
    const response = decode(name, bytes);
    const { serverSideSessionId: seen } = response as { serverSideSessionId?: string };
    if (seen && seen !== (this.serverSessionId ??= seen)) throw sessionLost(this.#endpoint.address);
    return response;
  }
}
