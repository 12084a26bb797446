// A spill file that outlives actions, for a source that can be read only once. It goes with its last reference.
import { finalizer } from '../platform/weak.js';
import type { Settings } from '../settings.js';
import * as spill from './spill-files.js';

export type { SpillRights } from './spill-files.js';

const MOST_IN_MEMORY = 2 ** 24;

let cleaner: FinalizationRegistry<spill.SpillFolder> | undefined;

/** How much of one source stays in memory where the rest can be spilled. */
export function bytesBeforeSpilling(settings: Settings): number {
  return Math.min(MOST_IN_MEMORY, (settings.size('flintframe.memory.limit') ?? Infinity) / 4);
}

export class LastingSpillFile {
  private file?: spill.SpillFile;
  private isRefused: boolean;

  constructor(private readonly rights: spill.SpillRights) {
    this.isRefused = !spill.canSpill(rights);
  }

  /** Makes the file, if the session may spill. A system with no folder for temporary files is left with its memory. */
  isUsable(): boolean {
    if (this.file || this.isRefused) return !this.isRefused;
    try {
      this.file = spill.createSpillFile(spill.openSpillFolder(this.rights));
      cleaner ??= finalizer<spill.SpillFolder>(spill.closeSpillFolder);
      cleaner?.register(this, this.file.folder);
    } catch (error) {
      if (this.rights.settings.get('flintframe.spill.directory') !== '') throw error;
      this.isRefused = true;
    }
    return !this.isRefused;
  }

  append(bytes: Uint8Array): number {
    return spill.appendToSpillFile(this.file as spill.SpillFile, bytes);
  }

  read(start: number, end: number, into?: Uint8Array): Uint8Array {
    return spill.readSpillFile(this.file as spill.SpillFile, start, end, into);
  }

  /** Removes it now, for a source that has failed. */
  discard(): void {
    if (this.file) spill.closeSpillFolder(this.file.folder);
  }
}
