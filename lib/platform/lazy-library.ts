import { platform } from '#platform';
import { type Task, Unready, wait, waitIfAble } from '../task.js';

export interface LazyLibrary<Library> {
  /**
   * Call it while a query is analyzed (in a function's `prepare`) or under `whenReady`, never from a kernel: where the
   * library must be awaited, the call throws `Unready`.
   */
  (): Library;
  /** For a fast path, without which the answers are the same. Where it must be awaited, it loads in the background. */
  ifLoaded(): Library | undefined;
  /** The same, but only an action that cannot wait goes on without it. */
  ifAvailable(): Task<Library | undefined>;
}

/**
 * A package, or a part of ours, that loads on first use.
 * @param load `() => import(name)`, written out so that bundlers see it.
 */
export function lazyLibrary<Library>(name: string, load: () => Promise<Library>): LazyLibrary<Library> {
  let library: Library | undefined;
  let loading: Promise<unknown> | undefined;
  const atOnce = (): Library | undefined => (library ??= platform.loadSync(name) as Library | undefined);
  const later = async (): Promise<Library> => (library = await load());
  function* fetchLibrary(): Task<Library> {
    return yield* wait(later());
  }
  function get(): Library {
    if (atOnce() === undefined) throw new Unready(fetchLibrary());
    return library as Library;
  }
  function ifLoaded(): Library | undefined {
    if (!loading && atOnce() === undefined) loading = Promise.allSettled([later()]);
    return library;
  }
  function* ifAvailable(): Task<Library | undefined> {
    if (!ifLoaded() && loading) yield* waitIfAble(loading);
    return library;
  }
  return Object.assign(get, { ifLoaded, ifAvailable });
}
