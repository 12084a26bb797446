import { once } from 'node:events';
import { createServer } from 'node:http';

/** Starts a server on loopback for one test. Gives the function that makes its URLs. */
export async function serve(t, handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  t.teardown(() => {
    server.closeAllConnections();
    server.close();
  });
  await once(server, 'listening');
  return (path = '') => `http://127.0.0.1:${server.address().port}${path}`;
}

/** What a server of files would answer to a request for `content`, which may name a range. */
export function answerFor({ headers: { range } }, content, headers = { etag: '"1"' }) {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? '') ?? [];
  if (first === undefined)
    return { status: 200, headers: { ...headers, 'content-length': content.length }, body: content };
  if (Number(first) >= content.length) return { status: 416, headers: {}, body: Buffer.alloc(0) };
  const body = content.subarray(Number(first), last ? Number(last) + 1 : undefined);
  const placement = `bytes ${first}-${Number(first) + body.length - 1}/${content.length}`;
  return { status: 206, headers: { ...headers, 'content-range': placement, 'content-length': body.length }, body };
}

export function send(response, { status, headers, body }) {
  response.writeHead(status, headers).end(body);
}
