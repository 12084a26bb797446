import { readdirSync, readlinkSync, realpathSync } from 'node:fs';

/** Whether this process has the file open. It needs Linux's /proc. */
export function isOpen(path) {
  return readdirSync('/proc/self/fd').some((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`) === realpathSync(path);
    } catch {
      // Tests on other threads close theirs meanwhile.
      return false;
    }
  });
}
