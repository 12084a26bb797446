// Mutual exclusion between the commits to one target, in any number of processes. Each writer raises a flag of its own and
// then looks for those of others, so the flag of a killed process is only passed over and never has to be broken.
import { NO_BYTES } from '../bytes.js';
import { unwritableFile } from '../errors/files.js';
import type { FileSystem } from '../platform/platform.js';
import { type Task, wait } from '../task.js';
import { isAbandoned } from './leftovers.js';

export const LOCK_SUFFIX = '.lock';
/** No commit of a process on another machine takes this many milliseconds. */
export const LONGEST_COMMIT = 600_000;
const [FIRST_PAUSE, LONGEST_PAUSE, LONGEST_WAIT] = [2, 200, 120_000];

/** @param flags Lists the flags that are raised for the target, the writer's own included. */
export function* withCommitLock(files: FileSystem, own: string, flags: () => string[], work: Task<void>): Task<void> {
  const deadline = performance.now() + LONGEST_WAIT;
  const isHeld = (flag: string): boolean => flag !== own && !isAbandoned(files, flag, LONGEST_COMMIT);
  for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    let other: string | undefined;
    files.append(own, NO_BYTES, false);
    try {
      other = flags().find(isHeld);
      if (other === undefined) return yield* work;
    } finally {
      files.remove(own);
    }
    if (performance.now() > deadline) throw unwritableFile(other, 'Another write has held this lock for two minutes.');
    yield* wait(new Promise((resume) => setTimeout(resume, pause * Math.random())));
  }
}
