// What a failed call means: a SparkError, and whether another try may succeed.
import { type ServiceError, status } from '@grpc/grpc-js';
import { accessRefused, serverFailed, serverUnreachable, unreadRequest } from '../../../lib/errors/connect.js';
import { invalidArgument } from '../../../lib/errors/general.js';
import { SparkError } from '../../../lib/errors/spark-error.js';
import { escapeControls } from '../../../lib/errors/text.js';
import { decode } from './codec.js';
import type { Endpoint } from './endpoint.js';

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;
const UNREAD_REQUEST = 'Application error processing RPC';
/** The plan that Spark prints after an error of analysis, and a remark that gRPC leaves empty. */
const TRAILER = /(?<=SQLSTATE: \w+(?:; line \d+ pos \d+)?);\n[^]*| Resolution note: $/;

function errorInfo({ metadata }: ServiceError): Map<string, string> | undefined {
  const [bytes] = metadata.get('grpc-status-details-bin');
  if (!(bytes instanceof Uint8Array)) return undefined;
  const detail = decode('Status', bytes).details.find(({ typeUrl }) => typeUrl.endsWith('/google.rpc.ErrorInfo'));
  return detail && new Map(decode('ErrorInfo', detail.value).metadata.map(({ key, value }) => [key, value]));
}

/** Spark gives a place in SQL text in two ways: `pos` counts from 0, and `position` from 1. */
function withPosition(error: SparkError): SparkError {
  const match = /\bline (\d+),? pos(ition)? (\d+)/.exec(error.message);
  if (!match) return error;
  return Object.assign(error, { position: { line: Number(match[1]), column: Number(match[3]) + (match[2] ? 0 : 1) } });
}

/** The gRPC error is not kept as the cause, since it may repeat a header. */
export function sparkErrorOf(error: unknown, { address, secrets }: Endpoint): unknown {
  if (!(error instanceof Error && 'code' in error && 'metadata' in error)) return error;
  const { code, details } = error as ServiceError;
  const text = secrets
    .reduce((shown, secret) => shown.replaceAll(secret, '***'), details)
    .replace(TRAILER, '')
    .split('\n')
    .map(escapeControls)
    .join('\n');
  const info = errorInfo(error as ServiceError);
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
  private deadline?: number;

  /** @param patience For how many milliseconds after the first failure to go on. */
  constructor(private readonly patience: number) {}

  /** Waits for the next try, or throws the error if it is final. */
  async after(error: unknown): Promise<void> {
    this.deadline ??= performance.now() + this.patience;
    const passing = hasCondition(error, 'CONNECT_FAILED.UNREACHABLE', 'INVALID_CURSOR.DISCONNECTED');
    if (!passing || performance.now() + this.pause > this.deadline) throw error;
    await new Promise((resume) => setTimeout(resume, this.pause * (0.5 + Math.random() / 2)));
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
  }
}
