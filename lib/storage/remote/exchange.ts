// One HTTP request and its response, under a time-out, and the retries around it.
import { platform } from '#platform';
import { joinBytes } from '../../bytes.js';
import { unreadableFile } from '../../errors/files.js';
import { SparkError } from '../../errors/spark-error.js';
import { excerpt, withoutSecrets } from '../../errors/text.js';
import type { HttpRequest, HttpResponse } from '../../platform/platform.js';
import type { Settings } from '../../settings.js';
import { type Task, wait } from '../../task.js';

const [FIRST_PAUSE, LONGEST_PAUSE, LONGEST_RETRY_AFTER] = [100, 10_000, 60_000];
/** The time-out starts anew for this many bytes of an upload. */
const UPLOAD_STEP = 2 ** 19;
const LONGEST_TIMER = 2 ** 31 - 1;
/** Failures of a connection that trying again does not cure. */
const LASTING = /^(ENOTFOUND|EPROTO|ERR_(?!STREAM|SOCKET)\w+|\w*CERT\w*|UNABLE_TO\w+|Z_DATA_ERROR)$/;

export interface Reply extends HttpResponse {
  /** Drops the rest of the body. */
  close(): void;
}

/** A failure that another attempt may not meet. Its message is whole sentences. */
export class Setback extends Error {
  constructor(
    message: string,
    readonly details: { readonly retryAfter?: number; readonly isStall?: boolean; readonly isLasting?: boolean } = {},
  ) {
    super(message);
  }
}

async function fetched({ url, method, headers, body, signal, isPrivate, isRaw }: HttpRequest): Promise<HttpResponse> {
  // A browser does not show where a redirect leads, so it may follow only those of a request with nothing to leak.
  const redirect = isPrivate || platform.request ? 'manual' : 'follow';
  const response = await fetch(url, { method, headers, body: body as Uint8Array<ArrayBuffer>, signal, redirect });
  if (response.type === 'opaqueredirect')
    throw new Setback('It redirects, and a browser does not tell whether to the same host.', { isLasting: true });
  if (isRaw && response.status === 206 && /gzip|deflate|br|zstd/i.test(response.headers.get('content-encoding') ?? ''))
    throw new Setback('It is stored with a Content-Encoding, of which `fetch` cannot give a range.', {
      isLasting: true,
    });
  const reader = response.body?.getReader();
  return {
    status: response.status,
    header: (name) => response.headers.get(name) ?? undefined,
    read: async () => (await reader?.read())?.value,
  };
}

/** The system's error is not kept as a cause, since it may hold the URL or the headers. */
function setbackOf(error: unknown): Setback {
  if (error instanceof Setback) return error;
  const reason = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  const { code = '', message = '' } = reason as { code?: string; message?: string };
  const isCut = ['ECONNRESET', 'Z_BUF_ERROR', 'UND_ERR_SOCKET'].includes(code);
  const problem = isCut ? 'The connection was cut' : `The request failed: ${excerpt(withoutSecrets(message || code))}`;
  return new Setback(`${problem}.`, { isLasting: LASTING.test(code) });
}

function retryAfterOf(response: HttpResponse): number | undefined {
  const text = response.header('retry-after')?.trim() ?? '';
  const pause = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return Number.isNaN(pause) ? undefined : pause;
}

/** Fails with a Setback, as do the reads of the reply. The reply must be closed or read to its end. */
export async function exchange(request: HttpRequest, settings: Settings): Promise<Reply> {
  const timeout = settings.count('flintframe.http.timeout');
  const stop = new AbortController();
  function close(): void {
    request.signal.removeEventListener('abort', close);
    stop.abort();
  }
  async function watched<Result>(step: () => Promise<Result>, patience: number): Promise<Result> {
    let isStall = false;
    const timer = setTimeout(
      () => {
        isStall = true;
        close();
      },
      Math.min(patience, LONGEST_TIMER),
    );
    try {
      return await step();
    } catch (error) {
      close();
      if (!isStall) throw setbackOf(error);
      const advice = 'The setting `flintframe.http.timeout` changes how long to wait.';
      throw new Setback(`The server sent nothing for ${patience} ms. ${advice}`, { isStall });
    } finally {
      clearTimeout(timer);
    }
  }
  request.signal.throwIfAborted();
  request.signal.addEventListener('abort', close);
  const own = { ...request, signal: stop.signal };
  const uploadSteps = Math.floor((request.body?.length ?? 0) / UPLOAD_STEP);
  const response = await watched(() => platform.request?.(own) ?? fetched(own), timeout * (1 + uploadSteps));
  const { status, header } = response;
  if (status === 408 || status === 429 || (status >= 500 && status !== 501)) {
    close();
    throw new Setback(`The server answered ${status}.`, { retryAfter: retryAfterOf(response) });
  }
  async function read(): Promise<Uint8Array | undefined> {
    const piece = await watched(response.read, timeout);
    if (!piece) close();
    return piece;
  }
  return { status, header, read, close };
}

/** The first `most` bytes of the body, or all. */
export async function bodyOf(reply: Reply, most: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for (let size = 0, piece; size <= most && (piece = await reply.read()); size += piece.length) pieces.push(piece);
  reply.close();
  return joinBytes(pieces).subarray(0, most);
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, milliseconds);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    }
    signal.addEventListener('abort', wake);
  });
}

export interface RetryContext {
  readonly name: string;
  readonly settings: Settings;
  readonly signal: AbortSignal;
  readonly failure?: typeof unreadableFile;
  /** How far the work has come. The count of attempts starts anew when it has grown. */
  progress?(): number;
}

/** Repeats work that meets a Setback, with exponential back-off and jitter. A stall is tried again only once. */
export async function retrying<Result>(work: () => Promise<Result>, context: RetryContext): Promise<Result> {
  const { name, settings, signal, failure = unreadableFile } = context;
  for (let [retries, stalls] = [0, 0]; ; retries++) {
    const before = context.progress?.();
    try {
      return await work();
    } catch (error) {
      if (error instanceof SparkError || signal.aborted) throw error;
      if (!(error instanceof Setback)) throw failure(name, setbackOf(error).message);
      if (context.progress?.() !== before) [retries, stalls] = [0, 0];
      const { retryAfter = 0, isStall, isLasting } = error.details;
      if (retryAfter > LONGEST_RETRY_AFTER)
        throw failure(name, `${error.message} It asks to be left alone for ${Math.round(retryAfter / 1000)} seconds.`);
      if (isLasting || retries >= settings.count('flintframe.http.retries') || (isStall && stalls++ > 0))
        throw failure(name, retries > 0 ? `${error.message} It was tried ${retries + 1} times.` : error.message);
      const backOff = Math.min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** retries) * (0.5 + Math.random() / 2);
      await sleep(Math.max(retryAfter, 0) + backOff, signal);
    }
  }
}

/** Waits for requests, and stops them if the action is stopped. */
export function* requesting<Result>(work: (signal: AbortSignal) => Promise<Result>): Task<Result> {
  const stop = new AbortController();
  try {
    return yield* wait(work(stop.signal));
  } catch (error) {
    stop.abort();
    throw error;
  }
}
