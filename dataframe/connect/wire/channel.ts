// One session's gRPC connection.
import { Client, type ClientReadableStream, Metadata, connectivityState, credentials } from '@grpc/grpc-js';
import { serverUnreachable, sessionClosed, sessionLost } from '../../../lib/errors/connect.js';
import { explainLimit } from '../../../lib/errors/general.js';
import { type MessageName, type Received, type Sent, decode, encode } from './codec.js';
import type { Endpoint } from './endpoint.js';
import { Backoff, sparkErrorOf } from './failures.js';

/** The calls with one answer. Each may safely be made twice. */
type Repeatable = 'AddArtifacts' | 'AnalyzePlan' | 'Config' | 'Interrupt' | 'ReleaseExecute' | 'ReleaseSession';

export interface Responses {
  /** The next response, or nothing at the end of the call. */
  next(): Promise<Received<'ExecutePlanResponse'> | undefined>;
  cancel(): void;
}

const SERVICE = '/spark.connect.SparkConnectService/';
const CONNECT_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 8000;
/** A gRPC server hangs up on a client that pings more often than every five minutes. */
const KEEPALIVE_MILLISECONDS = 310_000;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const unchanged = (bytes: Buffer): Buffer => bytes;

export class Channel {
  private readonly client: Client;
  private readonly sessionId: string;
  private serverSessionId?: string;
  private closed = false;
  // Private to the language, so that printing a session shows no token.
  readonly #endpoint: Endpoint;

  constructor(endpoint: Endpoint) {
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

  /** A server that has never answered gets one try. */
  backoff(): Backoff {
    return new Backoff(this.serverSessionId === undefined ? 0 : RETRY_MILLISECONDS);
  }

  /** Sends one request, or for `AddArtifacts` several, and tries again while the connection is broken. */
  async call<Method extends Repeatable>(
    method: Method,
    ...requests: readonly Sent<`${Method}Request`>[]
  ): Promise<Received<`${Method}Response`>> {
    const messages = requests.map((request) => this.request(`${method}Request`, request));
    for (const backoff = this.backoff(); ;) {
      try {
        await this.connected();
        const bytes = await new Promise<Uint8Array>((resolve, reject) => {
          const call = this.client.makeClientStreamRequest(
            SERVICE + method,
            asBuffer,
            unchanged,
            this.headers(),
            (error, response) => (response && !error ? resolve(response) : reject(error)),
          );
          for (const message of messages) call.write(message);
          call.end();
        });
        return this.response(`${method}Response`, bytes);
      } catch (error) {
        await backoff.after(sparkErrorOf(error, this.#endpoint));
      }
    }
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
    const items = call[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>;
    return {
      next: async () => {
        try {
          const { value } = await items.next();
          if (!value && failure) throw failure;
          return value && this.response('ExecutePlanResponse', value);
        } catch (error) {
          throw sparkErrorOf(error, this.#endpoint);
        }
      },
      cancel: () => call.cancel(),
    };
  }

  /** Waits until connecting has succeeded or failed. After a failure the next call fails at once, with the reason. */
  async connected(): Promise<void> {
    const deadline = Date.now() + CONNECT_MILLISECONDS;
    for (;;) {
      if (this.closed) throw sessionClosed();
      const channel = this.client.getChannel();
      const state = channel.getConnectivityState(true);
      if (state === connectivityState.READY || state === connectivityState.TRANSIENT_FAILURE) return;
      const late = await new Promise((resume) => channel.watchConnectivityState(state, deadline, resume));
      if (late) throw serverUnreachable(this.#endpoint.address, `no reply in ${CONNECT_MILLISECONDS / 1000} seconds.`);
    }
  }

  close(): void {
    this.closed = true;
    this.client.close();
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
