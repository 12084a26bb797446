// Reads Arrow's file and stream formats one record batch at a time.
import { type Pause, whenReady } from '../../task.js';
import { viewOf } from '../../bytes.js';
import { zstd, zstdSizeBound } from '../codecs.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import type { Ranges } from '../../storage/source.js';
import { type ArrowTable, flechette } from './library.js';
import { decodeLz4Frame } from './lz4-frame.js';
import { RECORD_BATCH, describeMessage } from './message.js';

const FILE_MAGIC = 'ARROW1';
const [LZ4_FRAME, ZSTD] = [0, 1] as const;

/** flechette keeps its codecs for the whole program, so ours stand there only while one message is decoded. */
function decode(messages: readonly Uint8Array[], check: ExpansionCheck): ArrowTable {
  const arrow = flechette();
  let [packed, unpacked] = [0, 0];
  const decodeZstd = (bytes: Uint8Array): Uint8Array => {
    check(packed + bytes.length, unpacked + zstdSizeBound(bytes));
    // The decoder may give a view at any offset, and typed arrays must be aligned.
    const plain = zstd().decompress(bytes).slice();
    [packed, unpacked] = [packed + bytes.length, unpacked + plain.length];
    return plain;
  };
  const before = [LZ4_FRAME, ZSTD].map((id) => [id, arrow.getCompressionCodec(id)] as const);
  arrow.setCompressionCodec(LZ4_FRAME, { decode: (bytes: Uint8Array) => decodeLz4Frame(bytes, check) } as never);
  arrow.setCompressionCodec(ZSTD, { decode: decodeZstd } as never);
  try {
    return arrow.tableFromIPC([...messages]) as unknown as ArrowTable;
  } finally {
    for (const [id, codec] of before) arrow.setCompressionCodec(id, codec as never);
  }
}

/** Gives a table of no rows for the schema, and then one for each record batch. */
export function* tablesOf(file: Ranges, check: ExpansionCheck): Generator<ArrowTable | Pause, void, void> {
  const magicAt = function* (start: number): Generator<Pause, boolean, void> {
    return (
      String.fromCharCode(...(yield* file.read(Math.max(0, start), Math.min(file.size, start + FILE_MAGIC.length)))) ===
      FILE_MAGIC
    );
  };
  const isFile = yield* magicAt(0);
  if (isFile && !(yield* magicAt(file.size - FILE_MAGIC.length))) throw new RangeError('the file is cut short');
  // The schema and the dictionaries so far.
  const context: Uint8Array[] = [];
  for (let at = isFile ? 8 : 0; at < file.size || context.length === 0;) {
    const prefix = viewOf(yield* file.read(at, Math.min(file.size, at + 8)));
    const prefixLength = prefix.getInt32(0, true) === -1 ? 8 : 4;
    const headerEnd = at + prefixLength + prefix.getUint32(prefixLength - 4, true);
    if (headerEnd === at + prefixLength && context.length > 0) return;
    const { kind, bodyLength } =
      headerEnd <= file.size
        ? describeMessage(yield* file.read(at + prefixLength, headerEnd))
        : { kind: 0, bodyLength: 0 };
    if (bodyLength < 0 || headerEnd + bodyLength > file.size) throw new RangeError('a message is cut short');
    // A copy, since typed arrays need aligned memory.
    const message = new Uint8Array(yield* file.read(at, (at = headerEnd + bodyLength)));
    if (kind !== RECORD_BATCH) context.push(message);
    if (kind === RECORD_BATCH || context.length === 1)
      yield yield* whenReady(() => decode(kind === RECORD_BATCH ? [...context, message] : context, check));
  }
}
