import type { MessagePort } from 'node:worker_threads';
import { builtIn } from './node-modules.js';
import type { Threads } from './platform.js';

const { existsSync } = builtIn('fs');
const { dirname, join } = builtIn('path');
const { fileURLToPath } = builtIn('url');

/** A bundle has no such file beside it, and a bundler that saw `new URL` would copy the file without its imports. */
function workerScript(): string | undefined {
  if (!import.meta.url?.startsWith('file:')) return undefined;
  const path = join(dirname(fileURLToPath(import.meta.url)), 'flintframe-worker.js');
  return existsSync(path) ? path : undefined;
}

export const nodeThreads: Threads = {
  cores: () => builtIn('os').availableParallelism(),

  start() {
    const { MessageChannel, Worker, receiveMessageOnPort } = builtIn('worker_threads');
    const script = workerScript();
    if (!script) return undefined;
    const worker = new Worker(script, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 24 } });
    // What a thread leaves undone is done by the one that started it.
    worker.on('error', () => undefined).unref();
    let isAlive = true;
    worker.once('exit', () => (isAlive = false));
    return {
      isAlive: () => isAlive,
      offer(job) {
        const { port1, port2 } = new MessageChannel();
        worker.postMessage({ job, port: port2 }, [port2]);
        return {
          wake: () => port1.postMessage(null),
          poll: () => receiveMessageOnPort(port1)?.message as unknown,
          close: () => port1.close(),
        };
      },
      stop() {
        isAlive = false;
        void worker.terminate();
      },
    };
  },

  serve(take) {
    builtIn('worker_threads').parentPort?.on('message', ({ job, port }: { job: unknown; port: MessagePort }) => {
      port.on(
        'message',
        take(job, (message) => port.postMessage(message)),
      );
    });
  },
};
