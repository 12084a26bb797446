import type { Stats } from 'node:fs';
import { builtIn } from './node-modules.js';
import { ifPermitted } from './permissions.js';
import type { FileStatus, FileSystem } from './platform.js';

const fs = builtIn('fs');
const { resolve, sep } = builtIn('path');
const { fileURLToPath } = builtIn('url');

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

function statusOf(stats: Stats): FileStatus {
  if (!stats.isFile() && !stats.isDirectory()) throw new Error('It is a pipe or a device, not a file');
  return { isFolder: stats.isDirectory(), size: stats.size, modified: stats.mtimeMs, tag: String(stats.ino) };
}

function withDescriptor(path: string, flags: string, work: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    work(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function succeeds(work: () => void): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

const [READ, SEARCH, GROUP, OTHERS] = [0o444, 0o111, 0o070, 0o007];

function copyPermissions(from: string, to: string): void {
  const [old, made] = [fs.statSync(from), fs.statSync(to)];
  let { mode } = old;
  if (made.isDirectory() !== old.isDirectory())
    mode = made.isDirectory() ? mode | ((mode & READ) >> 2) : mode & 0o777 & ~SEARCH;
  const hasGroup =
    succeeds(() => fs.chownSync(to, old.uid, old.gid)) ||
    old.gid === made.gid ||
    succeeds(() => fs.chownSync(to, made.uid, old.gid));
  // What the old group was allowed must not pass to another.
  fs.chmodSync(to, hasGroup ? mode : mode & (~GROUP | ((mode & OTHERS) << 3)));
}

function copyContent(from: string, to: string): void {
  const buffer = new Uint8Array(2 ** 20);
  withDescriptor(from, 'r', (source) =>
    withDescriptor(to, 'w', (target) => {
      for (let count; (count = fs.readSync(source, buffer)) > 0;) fs.writeFileSync(target, buffer.subarray(0, count));
      fs.fsyncSync(target);
    }),
  );
}

export const nodeFiles: FileSystem = {
  absolute: (path) => withSlashes(resolve(/^file:\//i.test(path) ? fileURLToPath(path) : path)),
  real: (path) => withSlashes(fs.realpathSync(path)),
  status(path) {
    try {
      return statusOf(fs.statSync(path));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
      throw error;
    }
  },
  list: (folder) => fs.readdirSync(folder).sort(),
  open(path) {
    const descriptor = fs.openSync(path, 'r');
    return {
      get status() {
        return statusOf(fs.fstatSync(descriptor));
      },
      read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
      close: () => fs.closeSync(descriptor),
    };
  },
  append: (path, bytes, durable) =>
    withDescriptor(path, 'a', (descriptor) => {
      fs.writeFileSync(descriptor, bytes);
      if (durable) fs.fsyncSync(descriptor);
    }),
  copyContent,
  makeFolders: (path) => void fs.mkdirSync(path, { recursive: true }),
  makeFolder: (path, access) => fs.mkdirSync(path, access === 'private' ? 0o700 : 0o777),
  // Windows and some network file systems cannot sync a folder.
  syncFolder: (path) => void succeeds(() => withDescriptor(path, 'r', fs.fsyncSync)),
  copyPermissions,
  isOwn(path) {
    const stats = fs.lstatSync(path);
    return (
      !stats.isSymbolicLink() &&
      stats.uid === (ifPermitted([{ name: 'sys', kind: 'uid' }], () => process.geteuid?.()) ?? stats.uid)
    );
  },
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { recursive: true, force: true }),
  temporaryFolder: () => withSlashes(builtIn('os').tmpdir()),
  freeSpace(folder) {
    const { bavail, bsize, blocks } = fs.statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  },
};
