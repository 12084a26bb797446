// The page's side of the worker.
import type { Failure, Reply, Request, Service, View } from '../messages.js';

type Outcome<Method extends keyof Service> = ReturnType<Service[Method]>;

/** Its promises are rejected with a {@link Failure}. */
export class Engine {
  private readonly files = new Map<string, File>();
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(failure: Failure): void }>();
  private nextId = 0;
  private worker?: Worker;
  private restored: Promise<unknown> = Promise.resolve();

  async addFile(file: File): Promise<View> {
    const view = await this.call('addFile', file);
    this.files.set(view.name, file);
    return view;
  }

  async call<Method extends keyof Service>(
    method: Method,
    argument: Parameters<Service[Method]>[0],
  ): Promise<Awaited<Outcome<Method>>> {
    if (!this.worker) this.start();
    await this.restored;
    return (await this.send(method, argument)) as Awaited<Outcome<Method>>;
  }

  /** Ends the worker, since nothing else stops a user's own endless loop. The next one is given the files again. */
  stop(message = 'Stopped.'): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject({ message });
    this.waiting.clear();
  }

  private start(): void {
    this.worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      const caller = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ('failure' in data) caller?.reject(data.failure);
      else caller?.resolve(data.result);
    });
    this.worker.addEventListener('error', ({ message }) => this.stop(message || 'The engine could not be loaded.'));
    this.restored = Promise.allSettled([...this.files.values()].map((file) => this.send('addFile', file)));
  }

  private send(method: keyof Service, argument: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (!this.worker) return reject({ message: 'Stopped.' });
      const id = this.nextId++;
      this.waiting.set(id, { resolve, reject });
      this.worker.postMessage({ id, method, argument } satisfies Request);
    });
  }
}
