// Offers a file as stretches of UTF-8 that begin with whatever its reader could not use of the last.
import { NO_BYTES } from '../../bytes.js';
import { CHUNK_SIZE, type Source, isChunk } from '../../storage/source.js';
import type { Pause } from '../../task.js';
import { withRoom } from '../../grow.js';
import type { Progress } from '../../vector/table.js';
import type { ReadContext } from '../format.js';
import { checkRecordSize, utf8Chunks } from './decode.js';

/** Takes the whole records of some bytes, which it may not keep, and tells how many bytes they are. */
export type Cut = (bytes: Uint8Array, isLast: boolean) => number;

/** The buffer of the last file or piece, for the next. */
let spare: Uint8Array = NO_BYTES;

/** It pauses after each stretch. */
export function* cutStretches(
  file: Source,
  context: ReadContext,
  cut: Cut,
  progress?: Progress,
): Generator<Pause, void, void> {
  const limit = context.settings.count('flintframe.limit.recordSize');
  let held = spare;
  spare = NO_BYTES;
  let [size, tried] = [0, 0];
  for (const item of utf8Chunks(file, context, progress)) {
    if (isChunk(item)) {
      held = withRoom(held, size + item.length);
      held.set(item, size);
      size += item.length;
      // A long record is tried again only once it has doubled.
      if (size >= Math.min(2 * tried, limit)) {
        const used = cut(held.subarray(0, size), false);
        held.copyWithin(0, used, size);
        tried = size -= used;
        checkRecordSize(size, file.name, context.settings);
      }
    }
    yield isChunk(item) ? undefined : item;
  }
  cut(held.subarray(0, size), true);
  if (held.length <= 4 * CHUNK_SIZE) spare = held;
  yield;
}
