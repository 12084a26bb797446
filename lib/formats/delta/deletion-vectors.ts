// A deletion vector names, by position, the rows of a data file that no longer count.
import { viewOf } from '../../bytes.js';
import { deltaFeature } from '../../errors/delta.js';
import { unreadableFile } from '../../errors/files.js';
import { crc32 } from '../../storage/crc32.js';
import { childOf } from '../../storage/glob.js';
import type { Task } from '../../task.js';
import { type Stream, mapBatches } from '../../vector/stream.js';
import { takeBatch } from '../../vector/take.js';
import { usingRanges } from '../binary/stored-schemas.js';
import type { DeletionVector } from './actions.js';
import { type Location, expectingFile } from './location.js';
import { BLOCK_SIZE, type Bitmap, parseBitmap } from './roaring.js';

const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#';
const ENCODED_UUID = 20;

/** Five characters for each four bytes. */
function fromZ85(text: string): Uint8Array {
  const bytes = new Uint8Array(4 * Math.ceil(text.length / 5));
  const view = viewOf(bytes);
  for (let at = 0; at < text.length; at += 5) {
    const digits = Array.from(text.slice(at, at + 5), (digit) => Z85.indexOf(digit));
    if (digits.length < 5 || digits.includes(-1)) throw new RangeError('The text is not Z85');
    view.setUint32(
      (4 * at) / 5,
      digits.reduce((word, digit) => 85 * word + digit),
    );
  }
  return bytes;
}

function pathOf(location: Location, { storageType, pathOrInlineDv: text }: DeletionVector): string {
  if (storageType === 'p') return location.resolve(text);
  if (storageType !== 'u') throw deltaFeature(location.root, `deletion vectors of the storage type ${storageType}`);
  const hex = Array.from(fromZ85(text.slice(-ENCODED_UUID)), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const name = `deletion_vector_${hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')}.bin`;
  return childOf(childOf(location.root, text.slice(0, -ENCODED_UUID)), name);
}

/** In a file, a vector stands between its size and its checksum. */
function* bytesOf(location: Location, vector: DeletionVector): Task<Uint8Array> {
  const { sizeInBytes: size } = vector;
  if (vector.storageType === 'i') return fromZ85(vector.pathOrInlineDv).subarray(0, size);
  const start = vector.offset ?? 0;
  const file = yield* location.find(pathOf(location, vector));
  const framed = yield* expectingFile(
    file,
    usingRanges(file, (ranges) => ranges.read(start, start + size + 8)),
  );
  const [view, bytes] = [viewOf(framed), framed.subarray(4, -4)];
  if (view.getUint32(0) === size && view.getUint32(4 + size) === crc32(bytes)) return bytes;
  throw unreadableFile(file.name, 'A deletion vector in it has the wrong size or checksum.');
}

export function* readDeletionVector(location: Location, vector: DeletionVector, dataFile: string): Task<Bitmap> {
  try {
    const bitmap = parseBitmap(yield* bytesOf(location, vector));
    if (bitmap.cardinality === vector.cardinality) return bitmap;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw unreadableFile(dataFile, 'Its deletion vector is damaged.');
}

/** @param rows All of a file's, in order. */
export function withoutDeleted(rows: Stream, { blocks }: Bitmap): Stream {
  let position = 0;
  let marks: Uint8Array | undefined;
  return mapBatches(rows, (batch) => {
    const kept = new Int32Array(batch.length);
    let count = 0;
    for (let row = 0; row < batch.length; row++, position++) {
      const inBlock = position % BLOCK_SIZE;
      if (inBlock === 0) marks = blocks.get(position / BLOCK_SIZE)?.();
      if (!marks?.[inBlock]) kept[count++] = row;
    }
    return count === batch.length ? batch : takeBatch(batch, kept.subarray(0, count));
  });
}
