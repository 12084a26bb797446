// What the end of a Parquet file says: its schema, its row groups and their statistics.
import { sameBytes, viewOf } from '../../bytes.js';
import { notParquet } from '../../errors/columnar.js';
import { unsupported } from '../../errors/general.js';
import type { Ranges } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { type FileMetadata, readFileMetadata } from './metadata.js';
import { type Group, columnsOf } from './schema.js';

const TRAILER = 8;

export interface Footer extends Omit<FileMetadata, 'elements'> {
  readonly root: Group;
}

/** Parsing a footer takes far longer than comparing it, and each scan of a file needs it again. */
let recent: readonly { readonly bytes: Uint8Array; readonly footer: Footer }[] = [];
const [MOST_KEPT, MOST_KEPT_BYTES] = [64, 2 ** 21];

export function* readFooter(file: Ranges): Task<Footer> {
  const trailer = yield* file.read(Math.max(0, file.size - TRAILER), file.size);
  const magic = String.fromCharCode(...trailer.subarray(4));
  if (magic === 'PARE') throw unsupported('An encrypted Parquet file');
  if (magic !== 'PAR1') throw notParquet('it does not end in PAR1');
  const length = viewOf(trailer).getUint32(0, true);
  if (length + TRAILER > file.size) throw notParquet('its footer is longer than the file');
  const bytes = yield* file.read(file.size - TRAILER - length, file.size - TRAILER);
  const known = recent.find(
    (own) => own.bytes.length === length && sameBytes(viewOf(bytes), 0, viewOf(own.bytes), 0, length),
  );
  if (known) return known.footer;
  const copy = bytes.slice();
  const footer = parseFooter(copy);
  let room = MOST_KEPT_BYTES;
  if (length <= room)
    recent = [{ bytes: copy, footer }, ...recent].slice(0, MOST_KEPT).filter((own) => (room -= own.bytes.length) >= 0);
  return footer;
}

function parseFooter(bytes: Uint8Array): Footer {
  try {
    const { elements, groups, notes } = readFileMetadata(bytes);
    return { root: columnsOf(elements), groups, notes };
  } catch (error) {
    throw notParquet((error as Error).message);
  }
}
