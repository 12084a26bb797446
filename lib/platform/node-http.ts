// Requests through Node's own client. Its `fetch` takes a cut body for a whole one if the body is compressed, or if it
// is chunked on a connection that will close.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { builtIn } from './node-modules.js';
import type { HttpRequest, HttpResponse } from './platform.js';

const originalFetch = globalThis.fetch;

/** Whether the program sends `fetch` through a proxy or a mock, which it expects us to use. */
function isFetchRouted(): boolean {
  const dispatcher = (globalThis as Record<symbol, object | undefined>)[Symbol.for('undici.globalDispatcher.1')];
  return globalThis.fetch !== originalFetch || /Proxy|Mock/.test(dispatcher?.constructor.name ?? '');
}

function decoded(response: IncomingMessage): Readable {
  const zlib = builtIn('zlib');
  let body: Readable = response;
  for (const coding of (response.headers['content-encoding'] ?? '').toLowerCase().split(',').reverse()) {
    const isZipped = ['gzip', 'x-gzip', 'deflate'].includes(coding.trim());
    const decoder = isZipped ? zlib.createUnzip() : coding.trim() === 'br' ? zlib.createBrotliDecompress() : undefined;
    // A failure reaches the reader through the last stream.
    if (decoder) body = builtIn('stream').pipeline(body, decoder, () => undefined);
  }
  return body;
}

function responseOf(response: IncomingMessage, isRaw: boolean): HttpResponse {
  const isEmpty = response.statusCode === 204 || response.headers['content-length'] === '0';
  let pieces: AsyncIterator<Buffer, undefined> | undefined;
  return {
    status: response.statusCode ?? 0,
    header: (name) => response.headers[name]?.toString(),
    async read() {
      pieces ??= (isRaw || isEmpty ? response : decoded(response))[Symbol.asyncIterator]();
      const { value } = await pieces.next();
      return value && new Uint8Array(value.buffer, value.byteOffset, value.length);
    },
  };
}

export function nodeRequest(request: HttpRequest): Promise<HttpResponse> | undefined {
  if (isFetchRouted()) return undefined;
  const { url, method, body, signal, isRaw = false } = request;
  const headers = {
    accept: '*/*',
    'accept-encoding': isRaw || request.headers.range ? 'identity' : 'gzip, br',
    'user-agent': 'flintframe',
    ...request.headers,
  };
  return new Promise((resolve, reject) => {
    let received: IncomingMessage | undefined;
    const sent = builtIn(url.startsWith('https:') ? 'https' : 'http').request(url, { method, headers }, (response) => {
      received = response.on('error', () => undefined);
      resolve(responseOf(response, isRaw));
    });
    // A response that has come whole leaves its connection to the next request.
    signal.addEventListener('abort', () => (received?.complete ? received.resume() : sent.destroy()));
    sent.on('error', reject).end(body);
  });
}
