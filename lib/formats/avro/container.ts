// Avro's file: a header with the schema, then blocks of records, each followed by the file's marker.
import { damagedData } from '../../errors/columnar.js';
import { nullOnError } from '../../errors/spark-error.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { type Pause, type Task, whenReady } from '../../task.js';
import { MapType, BINARY, STRING } from '../../types/data-type.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { MapValue } from '../../values/value.js';
import { reportingDamage } from '../binary/damage.js';
import { hasBytesAt } from '../../bytes.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import type { Ranges } from '../../storage/source.js';
import { AvroInput } from './binary.js';
import { decoderFor } from './decode.js';
import type { AvroSchema } from './schema.js';

export const codecs = lazyLibrary('./flintframe-avro-codecs.js', () => import('./codecs.js'));

export const MAGIC: Uint8Array = Uint8Array.of(79, 98, 106, 1);
export const MARKER_LENGTH = 16;
const LONGEST_BLOCK_PREFIX = 20;
export const NOTES_TYPE = new MapType(STRING, BINARY);
export const NOTES_SCHEMA: AvroSchema = { kind: 'map', properties: {}, values: { kind: 'bytes', properties: {} } };

export interface Header {
  readonly notes: ReadonlyMap<string, string>;
  readonly marker: Uint8Array;
  readonly end: number;
}

export interface Block {
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly storedSize: number;
}

function parseHeader(bytes: Uint8Array): Header {
  const input = new AvroInput(bytes);
  input.bytes(MAGIC.length);
  const { keys, values } = decoderFor(NOTES_SCHEMA, NOTES_TYPE)(input) as MapValue;
  const notes = new Map(keys.map((key, index) => [key as string, decodeUtf8(values[index] as Uint8Array)]));
  return { notes, marker: input.bytes(MARKER_LENGTH), end: input.position };
}

export function* readHeader(file: Ranges): Task<Header> {
  for (let length = 1 << 14; ; length *= 8) {
    const bytes = yield* file.read(0, Math.min(length, file.size));
    if (!hasBytesAt(bytes, 0, MAGIC)) throw damagedData('Avro', 'it does not start as an Avro file does');
    const header = nullOnError(parseHeader)(bytes);
    if (header) return header;
    if (length >= file.size) throw damagedData('Avro', 'its header is cut short');
  }
}

export function* blocksOf(
  file: Ranges,
  { notes, marker, end }: Header,
  check: ExpansionCheck,
): Generator<Block | Pause, void, void> {
  for (let at = end; at < file.size;) {
    const prefix = new AvroInput(yield* file.read(at, Math.min(file.size, at + LONGEST_BLOCK_PREFIX)));
    const [count, storedSize] = [Number(prefix.long()), Number(prefix.long())];
    const start = at + prefix.position;
    at = start + storedSize + MARKER_LENGTH;
    if (count < 0 || storedSize < 0 || at > file.size) throw damagedData('Avro', 'a block is cut short');
    const stored = yield* file.read(start, at);
    if (!hasBytesAt(stored, storedSize, marker)) throw damagedData('Avro', "a block does not end in the file's marker");
    const codec = notes.get('avro.codec') ?? 'null';
    let bytes = stored.subarray(0, storedSize);
    if (codec !== 'null')
      bytes = yield* reportingDamage('Avro', (yield* whenReady(codecs)).decompress(codec, bytes, check));
    yield { count, bytes, storedSize };
  }
}
