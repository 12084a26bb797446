// What a failed call means: a SparkError, and whether another try may succeed.
import { setTimeout as sleep } from 'node:timers/promises';
import { type ServiceError, status } from '@grpc/grpc-js';
import { accessRefused, serverFailed, serverUnreachable, unreadRequest } from '../../../lib/errors/connect.js';
import { invalidArgument } from '../../../lib/errors/general.js';
import { SparkError } from '../../../lib/errors/spark-error.js';
import { escapeControls } from '../../../lib/errors/text.js';
import { type Received, decode } from './codec.js';
import type { Endpoint } from './endpoint.js';

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;
const UNREAD_REQUEST = 'Application error processing RPC';
/** The plan that Spark prints after an error of analysis, and a remark that gRPC leaves empty. */
const TRAILER = /(?<=SQLSTATE: \w+(?:; line \d+ pos \d+)?);\n[^]*| Resolution note: $/;

/** How long to go on trying, unless the caller has said: when the server has never answered, when it has, and when it asks. */
const [PATIENCE_AT_FIRST, PATIENCE_LATER, PATIENCE_IF_ASKED] = [0, 8000, 600_000];

/** The errors whose server asked for another try, with the milliseconds to wait first. */
const retryDelays = new WeakMap<SparkError, number>();

export function isServiceError(error: unknown): error is ServiceError {
  return error instanceof Error && 'code' in error && 'metadata' in error;
}

function detailOf<Name extends 'ErrorInfo' | 'RetryInfo'>(
  { metadata }: ServiceError,
  name: Name,
): Received<Name> | undefined {
  const [bytes] = metadata.get('grpc-status-details-bin');
  if (!(bytes instanceof Uint8Array)) return undefined;
  const detail = decode('Status', bytes).details.find(({ typeUrl }) => typeUrl.endsWith(`/google.rpc.${name}`));
  return detail && decode(name, detail.value);
}

function errorInfo(error: ServiceError): Map<string, string> | undefined {
  const info = detailOf(error, 'ErrorInfo');
  return info && new Map(info.metadata.map(({ key, value }) => [key, value]));
}

/** The name under which the server keeps the whole text of an error, if it has cut that short. */
export function idOfCutError(error: ServiceError): string | undefined {
  return error.details.endsWith('...') ? errorInfo(error)?.get('errorId') : undefined;
}

/** Spark gives a place in SQL text in two ways: `pos` counts from 0, and `position` from 1. */
function withPosition(error: SparkError): SparkError {
  const match = /\bline (\d+),? pos(ition)? (\d+)/.exec(error.message);
  if (!match) return error;
  return Object.assign(error, { position: { line: Number(match[1]), column: Number(match[3]) + (match[2] ? 0 : 1) } });
}

/** The gRPC error is not kept as the cause, since it may repeat a header. */
export function sparkErrorOf(error: ServiceError, endpoint: Endpoint, wholeText = error.details): SparkError {
  const failure = classified(error, wholeText, endpoint);
  const retry = detailOf(error, 'RetryInfo');
  const { seconds = 0n, nanos = 0 } = retry?.retryDelay ?? {};
  if (retry) retryDelays.set(failure, 1000 * Number(seconds) + nanos / 1e6);
  return failure;
}

function classified(error: ServiceError, details: string, { address, secrets }: Endpoint): SparkError {
  const { code } = error;
  const text = secrets
    .reduce((shown, secret) => shown.replaceAll(secret, '***'), details)
    .replace(TRAILER, '')
    .split('\n')
    .map(escapeControls)
    .join('\n');
  const info = errorInfo(error);
  const stated = /^\[([A-Z][A-Z_\d.]+)\] /.exec(text);
  const name = info?.get('errorClass') ?? stated?.[1];
  if (name && !name.startsWith('_LEGACY')) return withPosition(new SparkError(name, text.slice(stated?.[0].length)));
  if (name || /IllegalArgument|InvalidPlanInput|AnalysisException/.test(info?.get('classes') ?? ''))
    return withPosition(invalidArgument(text));
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) return accessRefused(address, text);
  if (code === status.UNKNOWN && details === UNREAD_REQUEST) return unreadRequest(address);
  const cut = code === status.CANCELLED || (code === status.INTERNAL && /RST_STREAM|ECONNRESET|EPIPE/.test(details));
  return code === status.UNAVAILABLE || (cut && !info) ? serverUnreachable(address, text) : serverFailed(address, text);
}

export function hasCondition(error: unknown, ...conditions: readonly string[]): boolean {
  return error instanceof SparkError && conditions.includes(error.condition);
}

/** The pauses between the tries of one call. */
export class Backoff {
  private pause = FIRST_PAUSE;
  /** The milliseconds spent without a server. A try that the server works on does not count. */
  private waited = 0;

  /** @param patience For how many milliseconds to go on, if the caller has said. */
  constructor(
    private readonly patience: number | undefined,
    private readonly hasAnswered: boolean,
    private readonly closing: AbortSignal,
  ) {}

  /** Starts the clock anew, after a try that got through. */
  reset(): void {
    [this.pause, this.waited] = [FIRST_PAUSE, 0];
  }

  /** Counts the wait for a connection. */
  async during(connecting: Promise<void>): Promise<void> {
    const start = performance.now();
    await connecting.finally(() => (this.waited += performance.now() - start));
  }

  /** Waits for the next try, or throws the error if it is final. */
  async after(error: unknown): Promise<void> {
    const asked = retryDelays.get(error as SparkError);
    const passing =
      asked !== undefined || hasCondition(error, 'CONNECT_FAILED.UNREACHABLE', 'INVALID_CURSOR.DISCONNECTED');
    const usual = asked !== undefined ? PATIENCE_IF_ASKED : this.hasAnswered ? PATIENCE_LATER : PATIENCE_AT_FIRST;
    const pause = Math.max(asked ?? 0, this.pause * (0.5 + Math.random() / 2));
    if (!passing || (this.waited += pause) > (this.patience ?? usual)) throw error;
    await sleep(pause, undefined, { signal: this.closing }).catch(() => Promise.reject(this.closing.reason));
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
  }
}
