import { platform } from '#platform';
import { type Task, Unready, wait } from '../task.js';

/**
 * A package that loads on first use. Call the result while a query is analyzed (in a function's `prepare`) or under
 * `whenReady`, never from a kernel: where the package must be awaited, the call throws `Unready`.
 * @param load `() => import(name)`, written out so that bundlers see it.
 */
export function lazyLibrary<Library>(name: string, load: () => Promise<Library>): () => Library {
  let library: Library | undefined;
  function* fetchLibrary(): Task<void> {
    library = yield* wait(load());
  }
  return () => {
    library ??= platform.loadSync(name) as Library | undefined;
    if (library === undefined) throw new Unready(fetchLibrary());
    return library;
  };
}
