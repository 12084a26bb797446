// Output is made in a private folder on the target's disk, and put in its place by renames under a lock.
import { NO_BYTES } from '../bytes.js';
import type { FileStatus, FileSystem } from '../platform/platform.js';
import type { Task } from '../task.js';
import { LOCK_SUFFIX, LONGEST_COMMIT, withCommitLock } from './commit-lock.js';
import { crc32 } from './crc32.js';
import { baseName, childOf, parentOf } from './glob.js';
import { type Step, hasJournal, removeJournal, rollBack, writeJournal } from './journal.js';
import { clearAbandoned, ownedName, ownedPaths } from './leftovers.js';
import { type Sink, fileSink } from './sink.js';
import type { CommitPlan, Staging } from './store.js';
import { type Stored, storedFile } from './stored.js';

/** Readers pass over names that begin with a dot. */
const PREFIX = '.flintframe-';
/** What a rename says of a mount point, and of a folder whose entries this user may not replace. */
const IMMOVABLE = ['EBUSY', 'EXDEV', 'EPERM', 'EACCES'];

const under = (root: string, path: string): string => (path === '' ? root : childOf(root, path));
const isImmovable = (error: unknown): boolean => IMMOVABLE.includes((error as { code?: string }).code ?? '');

/** Beside the target where it can be, else inside a folder, and for a file among the temporary files. */
function makeStagingFolder(files: FileSystem, target: string, name: string): string {
  const old = files.status(target);
  const [beside, inside] = [parentOf(target), target].map((place) => childOf(place, name));
  if (old?.isFolder) files.makeFolder(inside, 'private');
  try {
    // A rename that works now will work in the commit.
    if (old?.isFolder) files.rename(inside, beside);
    else {
      files.makeFolders(parentOf(target));
      files.makeFolder(beside, 'private');
    }
    return beside;
  } catch (error) {
    if (!old) throw error;
    if (old.isFolder) return inside;
    const apart = childOf(files.temporaryFolder(), name);
    files.makeFolder(apart, 'private');
    return apart;
  }
}

export class DiskStaging implements Staging {
  /** It marks the staging folders and the locks of this target. */
  private readonly prefix: string;
  private readonly folder: string;
  private readonly output: string;
  private readonly madeFolders = new Set<string>();

  constructor(
    private readonly files: FileSystem,
    readonly target: string,
  ) {
    this.prefix = `${PREFIX}${crc32(new TextEncoder().encode(baseName(target)))
      .toString(16)
      .padStart(8, '0')}`;
    this.folder = makeStagingFolder(files, target, ownedName(this.prefix));
    this.output = childOf(this.folder, 'new');
  }

  sink(file: string): Sink {
    const path = under(this.output, file);
    this.makeFolder(parentOf(path));
    if (file === '') this.files.remove(path);
    return fileSink(this.files, path);
  }

  *drain(): Task<void> {
    yield;
  }

  withdraw(): Stored {
    const path = childOf(this.folder, 'withdrawn');
    this.files.rename(this.output, path);
    return storedFile(this.files, path, this.files.status(path) as FileStatus);
  }

  commit(plan: CommitPlan): Task<void> {
    const flags = (): string[] => this.rivals().filter((path) => path.endsWith(LOCK_SUFFIX));
    return withCommitLock(this.files, this.folder + LOCK_SUFFIX, flags, this.commitAlone(plan));
  }

  /** A folder that still has its journal holds old data, and stays for a later write to restore. */
  close(): undefined {
    if (!hasJournal(this.files, this.folder)) this.files.remove(this.folder);
  }

  /** One level at a time, so that it fails if the staging folder was taken away with its content. */
  private makeFolder(path: string): void {
    if (path === this.folder || this.madeFolders.has(path)) return;
    this.makeFolder(parentOf(path));
    this.files.makeFolder(path, 'default');
    this.madeFolders.add(path);
  }

  /** The staging folders and locks around the target, of any write. */
  private neighbours(): string[] {
    const places = new Set([parentOf(this.target), this.target, parentOf(this.folder)]);
    return [...places].flatMap((place) => ownedPaths(this.files, place, PREFIX));
  }

  private rivals(among = this.neighbours()): string[] {
    return among.filter((path) => parentOf(path) === this.target || baseName(path).startsWith(this.prefix));
  }

  /** Takes back the commits to this target that were killed halfway, and removes what killed writes left. */
  private recover(): void {
    const { files } = this;
    const neighbours = this.neighbours().filter((path) => !path.startsWith(this.folder));
    const isHalfDone = (path: string): boolean => hasJournal(files, path);
    const restore = (path: string): void => rollBack(files, path);
    clearAbandoned(files, this.rivals(neighbours), restore, LONGEST_COMMIT);
    clearAbandoned(files, neighbours, (path) => isHalfDone(path) || files.remove(path));
  }

  private *commitAlone(plan: CommitPlan): Task<void> {
    const { files, target, output } = this;
    this.recover();
    const paths = yield* plan(files.status(target));
    if (paths.length === 0) return;
    this.madeFolders.forEach(files.syncFolder);
    if (paths.includes('') && parentOf(this.folder) === target && this.madeFolders.has(output))
      return this.replaceEntries();
    try {
      this.replace([...new Set(paths.map((path) => this.outermostNew(path)))]);
    } catch (error) {
      const [old, made] = [target, output].map(files.status);
      if (!paths.includes('') || !isImmovable(error) || !old || old.isFolder !== made?.isFolder) throw error;
      if (old.isFolder) this.replaceEntries();
      else this.replaceContent();
    }
  }

  /** A folder that the target lacks is moved as a whole. */
  private outermostNew(path: string): string {
    const parts = path.split('/');
    const missing = parts.findIndex(
      (_, at) => !this.files.status(under(this.target, parts.slice(0, at + 1).join('/'))),
    );
    return missing < 0 ? path : parts.slice(0, missing + 1).join('/');
  }

  private replace(paths: readonly string[]): void {
    const { files, folder } = this;
    const removals: Step[] = [];
    const additions: Step[] = [];
    for (const path of paths) {
      const [from, to] = [under(this.output, path), under(this.target, path)];
      const [made, old] = [from, to].map(files.status);
      if (old && made) files.copyPermissions(to, from);
      // One file takes another's place in one step.
      const isOneStep = paths.length === 1 && made?.isFolder === false && old?.isFolder === false;
      if (old && !isOneStep) removals.push(['move', to, childOf(folder, `old-${removals.length}`)]);
      if (made) additions.push(['move', from, to]);
    }
    const steps = [...removals, ...additions];
    this.journalled(steps, () => steps.forEach(([, from, to]) => files.rename(from, to)));
    new Set(additions.map(([, , to]) => parentOf(to))).forEach(files.syncFolder);
  }

  /** For a folder that cannot be renamed. A volume's own `lost+found` stays. */
  private replaceEntries(): void {
    const old = this.files.list(this.target).filter((name) => !name.startsWith(PREFIX) && name !== 'lost+found');
    this.replace([...new Set([...old, ...this.files.list(this.output)])]);
  }

  /** For a file that cannot be renamed over. */
  private replaceContent(): void {
    const { files, target } = this;
    const backup = childOf(this.folder, 'old');
    // A file that cannot be written fails here, before there is anything to take back.
    files.append(target, NO_BYTES, false);
    files.copyContent(target, backup);
    this.journalled([['backup', backup, target]], () => files.copyContent(this.output, target));
  }

  private journalled(steps: readonly Step[], work: () => void): void {
    if (steps.length === 1 && steps[0][0] === 'move') return work();
    writeJournal(this.files, this.folder, steps);
    try {
      work();
    } catch (error) {
      rollBack(this.files, this.folder);
      throw error;
    }
    removeJournal(this.files, this.folder);
  }
}
