import fs from 'node:fs';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileStatus, FileSystem } from './platform.js';

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

function statusOf(stats: fs.Stats): FileStatus {
  if (!stats.isFile() && !stats.isDirectory()) throw new Error('It is a pipe or a device, not a file');
  return { isFolder: stats.isDirectory(), size: stats.size, modified: stats.mtimeMs };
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
  append(path, bytes, durable) {
    const descriptor = fs.openSync(path, 'a');
    try {
      fs.writeFileSync(descriptor, bytes);
      if (durable) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  },
  makeFolders: (path) => void fs.mkdirSync(path, { recursive: true }),
  copyPermissions: (from, to) => fs.chmodSync(to, fs.statSync(from).mode),
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { recursive: true, force: true }),
};
