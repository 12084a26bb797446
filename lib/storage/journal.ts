// A commit of several steps lists them first, so that it can be taken back after an error or by a later process.
import { utf8Text } from '../bytes.js';
import type { FileSystem } from '../platform/platform.js';
import { childOf, parentOf } from './glob.js';

/** A rename, or the copying of a file's content over `to`, whose old content is at `from`. */
export type Step = readonly [kind: 'move' | 'backup', from: string, to: string];

const journalOf = (staging: string): string => childOf(staging, 'journal');

export function hasJournal(files: FileSystem, staging: string): boolean {
  return files.status(journalOf(staging)) !== undefined;
}

/** Paths near the staging folder are listed from its parent, as a volume may be mounted elsewhere next time. */
export function writeJournal(files: FileSystem, staging: string, steps: readonly Step[]): void {
  const place = childOf(parentOf(staging), '');
  const shortened = (path: string): string => (path.startsWith(place) ? `./${path.slice(place.length)}` : path);
  const text = JSON.stringify(steps.map(([kind, ...paths]) => [kind, ...paths.map(shortened)]));
  const draft = `${journalOf(staging)}.draft`;
  files.append(draft, new TextEncoder().encode(text), true);
  files.rename(draft, journalOf(staging));
  files.syncFolder(staging);
}

export function removeJournal(files: FileSystem, staging: string): void {
  files.remove(journalOf(staging));
  files.syncFolder(staging);
}

function readJournal(files: FileSystem, staging: string): Step[] {
  const file = files.open(journalOf(staging));
  try {
    const bytes = new Uint8Array(file.status.size);
    file.read(bytes, 0);
    const whole = (path: string): string => path.replace(/^\.\//, () => childOf(parentOf(staging), ''));
    return (JSON.parse(utf8Text(bytes)) as Step[]).map(([kind, from, to]) => [kind, whole(from), whole(to)]);
  } finally {
    file.close();
  }
}

/** Takes back the steps that were taken, unless the last move was among them. It can be repeated. */
export function rollBack(files: FileSystem, staging: string): void {
  if (!hasJournal(files, staging)) return;
  const steps = readJournal(files, staging).reverse();
  const isMoved = ([kind, from]: Step): boolean => kind === 'move' && !files.status(from);
  for (const step of isMoved(steps[0]) ? [] : steps) {
    const [kind, from, to] = step;
    if (kind === 'backup') files.copyContent(from, to);
    else if (isMoved(step) && files.status(to)) files.rename(to, from);
  }
  removeJournal(files, staging);
}
