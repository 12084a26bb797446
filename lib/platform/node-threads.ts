import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import type { Threads } from './platform.js';

const load = (name: string): unknown => createRequire(import.meta.url)(name);
const workers = (): typeof import('node:worker_threads') => load('node:worker_threads') as never;

export const nodeThreads: Threads = {
  cores: () => (load('node:os') as typeof import('node:os')).availableParallelism(),

  start() {
    const { MessageChannel, Worker, receiveMessageOnPort } = workers();
    // A bundle has no such file beside it.
    const script = new URL('flintframe-worker.js', import.meta.url);
    if (!existsSync(script)) return undefined;
    const worker = new Worker(script, { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 24 } });
    // What a thread leaves undone is done by the one that started it.
    worker.on('error', () => undefined).unref();
    return {
      offer(job) {
        const { port1, port2 } = new MessageChannel();
        worker.postMessage({ job, port: port2 }, [port2]);
        return {
          wake: () => port1.postMessage(null),
          poll: () => receiveMessageOnPort(port1)?.message as unknown,
          close: () => port1.close(),
        };
      },
      stop: () => void worker.terminate(),
    };
  },

  serve(take) {
    workers().parentPort?.on('message', ({ job, port }: { job: unknown; port: MessagePort }) => {
      port.on(
        'message',
        take(job, (message) => port.postMessage(message)),
      );
    });
  },
};
