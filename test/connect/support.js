import { once } from 'node:events';
import { createConnection, createServer } from 'node:net';
import { connect } from 'flintframe/connect';

export const REMOTE = process.env.SPARK_REMOTE;
/** Whether the server has what Spark added up to 4.3. */
export const IS_NEWER = (process.env.SPARK_VERSION ?? '4.0').localeCompare('4.3', 'en', { numeric: true }) >= 0;

/** A session that closes with the test. */
export async function remoteSession(t, url = REMOTE) {
  const spark = await connect(url);
  t.teardown(() => spark.close());
  return spark;
}

/** A TCP server on the loopback address that closes with the test. Gives its connection string. */
export async function listen(t, onSocket) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => undefined));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `sc://127.0.0.1:${server.address().port}`;
}

/** A proxy to the real server. It cuts a connection once `limit` bytes have come down it, or when `cutsNext` is set. */
export async function proxy(t, limit = Infinity) {
  const state = { cuts: 0, bytes: 0, cutsNext: false };
  state.url = await listen(t, (client) => {
    const server = createConnection(Number(new URL(REMOTE).port), '127.0.0.1').on('error', () => undefined);
    let passed = 0;
    const cut = () => {
      state.cuts++;
      state.cutsNext = false;
      client.destroy();
      server.destroy();
    };
    client.on('data', (bytes) => (state.cutsNext ? cut() : server.write(bytes))).on('close', () => server.destroy());
    server.pipe(client);
    server.on('data', ({ length }) => {
      state.bytes += length;
      if ((passed += length) > limit) cut();
    });
  });
  return state;
}
