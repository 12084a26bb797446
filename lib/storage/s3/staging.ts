// A write to S3. Its files wait in memory or as unfinished uploads, and appear only in the commit.
import { unwritableFile, writeConflict } from '../../errors/files.js';
import type { FileStatus } from '../../platform/platform.js';
import { type Task, wait } from '../../task.js';
import { baseName, childOf } from '../glob.js';
import { requesting } from '../remote/exchange.js';
import type { Sink } from '../sink.js';
import type { CommitPlan, Staging } from '../store.js';
import type { S3Client } from './client.js';
import { listObjects, statusOf } from './objects.js';
import { Upload } from './upload.js';

const PARTS_IN_FLIGHT = 4;
const REQUESTS_IN_FLIGHT = 8;
/** Small files wait in memory up to this many bytes in all, which saves each two requests. */
const MOST_HELD = 2 ** 24;

const NEVER = new AbortController().signal;

/** A few at a time. After a failure it begins no more, and waits for those that run. */
async function forEach<Item>(items: readonly Item[], work: (item: Item) => Promise<unknown>): Promise<void> {
  const left = items.toReversed();
  async function worker(): Promise<void> {
    try {
      while (left.length > 0) await work(left.pop() as Item);
    } finally {
      left.length = 0;
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: REQUESTS_IN_FLIGHT }, worker));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

export class S3Staging implements Staging {
  private readonly uploads = new Map<string, Upload>();
  private readonly waiting: ((signal: AbortSignal) => Promise<void>)[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private readonly stop = new AbortController();
  private failure?: unknown;
  private held = 0;

  constructor(
    private readonly client: S3Client,
    readonly target: string,
    private readonly replaces: boolean,
  ) {}

  sink(file: string): Sink {
    const upload = new Upload(this.client, this.pathOf(file));
    this.uploads.set(file, upload);
    return {
      write: (bytes) => void this.waiting.push(...upload.add(bytes)),
      end: () => {
        if (!upload.hasParts && this.held + upload.held <= MOST_HELD) this.held += upload.held;
        else if (upload.held > 0) this.waiting.push(upload.cutPart());
      },
    };
  }

  *drain(most = PARTS_IN_FLIGHT): Task<void> {
    yield;
    while (!this.failure && (this.waiting.length > 0 || this.running.size > most)) {
      const send = this.running.size < PARTS_IN_FLIGHT ? this.waiting.shift() : undefined;
      if (send) this.track(send(this.stop.signal));
      else yield* wait(Promise.race(this.running));
    }
    if (this.failure) throw this.failure;
  }

  *commit(plan: CommitPlan): Task<void> {
    yield* this.drain(0);
    const look = (): Task<FileStatus | undefined> => requesting((signal) => statusOf(this.client, this.target, signal));
    const old = yield* look();
    const paths = yield* plan(old);
    if (paths.length === 0) return;
    const stale = yield* requesting((signal) => this.staleObjects(paths, old, signal));
    const single = this.uploads.get('');
    const work = single ? this.publishFile(single, old, stale) : this.publishFolder(paths, stale);
    this.track(work);
    // The plan says what another write's coming between means for this one.
    if (!(yield* wait(work)) && (yield* plan(yield* look())).length > 0) throw writeConflict(this.target);
  }

  /** What it cannot free is left to the bucket's rules. */
  async close(): Promise<void> {
    this.stop.abort();
    const discard = (upload: Upload): Promise<void> => upload.discard().catch(() => undefined);
    await Promise.all(this.running);
    await forEach([...this.uploads.values()], discard);
  }

  private pathOf(file: string): string {
    return file === '' ? this.target : childOf(this.target, file);
  }

  private track(work: Promise<unknown>): void {
    const settled: Promise<unknown> = work
      .catch((error: unknown) => (this.failure ??= error))
      .then(() => this.running.delete(settled));
    this.running.add(settled);
  }

  private async staleObjects(
    paths: readonly string[],
    old: FileStatus | undefined,
    signal: AbortSignal,
  ): Promise<string[]> {
    const found = old?.isFolder === false ? [[this.target]] : [];
    const folders = old?.isFolder ? paths.filter((path) => path === '' || !this.uploads.has(path)) : [];
    await forEach(folders, async (folder) => {
      found.push((await listObjects(this.client, this.pathOf(folder), {}, signal)).map(({ path }) => path));
    });
    const written = new Set(Array.from(this.uploads.values(), ({ path }) => path));
    return found.flat().filter((path) => !written.has(path));
  }

  private remove(paths: readonly string[]): Promise<void> {
    return forEach(paths, (path) => this.client.ask({ method: 'DELETE', path, tolerated: [404] }, NEVER, notDeleted));
  }

  private async publishFile(upload: Upload, old: FileStatus | undefined, stale: readonly string[]): Promise<boolean> {
    const condition: Record<string, string> = old?.tag ? { 'if-match': old.tag } : { 'if-none-match': '*' };
    if (!(await upload.publish(this.replaces ? {} : condition))) return false;
    await this.remove(stale);
    return true;
  }

  /** New files first, so that no moment has neither the old rows nor the new. `_SUCCESS` comes last. */
  private async publishFolder(paths: readonly string[], stale: readonly string[]): Promise<boolean> {
    const all = [...this.uploads.values()];
    const isMarker = ({ path }: Upload): boolean => baseName(path) === '_SUCCESS';
    const begun: string[] = [];
    const publish = async (upload: Upload): Promise<void> => {
      if (!(await upload.publish({}))) throw unwritableFile(upload.path, 'The server has dropped its upload.');
    };
    try {
      await forEach(
        all.filter((upload) => !isMarker(upload)),
        (upload) => {
          this.stop.signal.throwIfAborted();
          begun.push(upload.path);
          return publish(upload);
        },
      );
    } catch (error) {
      await this.remove(begun).catch(() => undefined);
      throw error;
    }
    await this.remove(stale);
    if (paths.includes('')) await forEach(all.filter(isMarker), publish);
    return true;
  }
}

function notDeleted(path: string, problem: string): ReturnType<typeof unwritableFile> {
  return unwritableFile(path, `It could not be deleted, so old rows remain beside the new. ${problem}`);
}
