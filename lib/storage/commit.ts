// Puts finished output in its place by renames alone, and takes them back if one fails.
import type { FileSystem } from '../platform/platform.js';
import { childOf, parentOf } from './glob.js';

export class Staging {
  /** The file or folder that the output is written to. */
  readonly output: string;
  private readonly folder: string;
  private readonly moves: (readonly [from: string, to: string])[] = [];

  /** It lies beside the target, where a rename is atomic, under a name that readers pass over. */
  constructor(
    private readonly files: FileSystem,
    private readonly target: string,
    id: string,
  ) {
    this.folder = childOf(parentOf(target), `.flintframe-${id}`);
    this.output = childOf(this.folder, 'new');
    files.makeFolders(this.folder);
  }

  /** Moves paths, relative to the output, to the same place under the target. `''` is the whole of it. */
  commit(paths: readonly string[]): void {
    const { files } = this;
    for (const path of paths) {
      const [from, to] = [this.output, this.target].map((root) => (path === '' ? root : childOf(root, path)));
      const old = files.status(to);
      const isFolder = files.status(from)?.isFolder;
      if (old?.isFolder === isFolder) files.copyPermissions(to, from);
      if (old && (old.isFolder || isFolder)) this.move(to, childOf(this.folder, `old-${this.moves.length}`));
      files.makeFolders(parentOf(to));
      this.move(from, to);
    }
    this.moves.length = 0;
  }

  /** Takes back a commit that did not finish, and only then removes what is left. */
  close(): void {
    for (const [from, to] of this.moves.reverse()) this.files.rename(to, from);
    this.files.remove(this.folder);
  }

  private move(from: string, to: string): void {
    this.files.rename(from, to);
    this.moves.push([from, to]);
  }
}
