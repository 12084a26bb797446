// Reads Arrow's file and stream formats one record batch at a time.
import { damagedData } from '../../errors/columnar.js';
import { SparkError } from '../../errors/spark-error.js';
import { type Pause, whenReady } from '../../task.js';
import { viewOf } from '../bytes.js';
import { zstd } from '../parquet/library.js';
import type { Ranges } from '../sources/source.js';
import { type ArrowTable, flechette } from './library.js';
import { decodeLz4Frame } from './lz4-frame.js';

const FILE_MAGIC = 'ARROW1';
const RECORD_BATCH = 3;
const [LZ4_FRAME, ZSTD] = [0, 1] as const;

/** The two fields of a message's flatbuffer that say what it is and how long its body is. */
function describeMessage(header: Uint8Array): { kind: number; bodyLength: number } {
  const view = viewOf(header);
  const table = view.getUint32(0, true);
  const fields = table - view.getInt32(table, true);
  const offsetOf = (index: number): number =>
    4 + 2 * index < view.getUint16(fields, true) ? view.getUint16(fields + 4 + 2 * index, true) : 0;
  return {
    kind: view.getUint8(table + offsetOf(1)),
    bodyLength: offsetOf(3) && Number(view.getBigInt64(table + offsetOf(3), true)),
  };
}

function decode(messages: readonly Uint8Array[]): ArrowTable {
  const arrow = flechette();
  const decoders = [
    [LZ4_FRAME, decodeLz4Frame],
    // The decoder may give a view at any offset, and typed arrays must be aligned.
    [ZSTD, (bytes: Uint8Array) => zstd().decompress(bytes).slice()],
  ] as const;
  for (const [id, decoder] of decoders)
    if (!arrow.getCompressionCodec(id)) arrow.setCompressionCodec(id, { decode: decoder } as never);
  return arrow.tableFromIPC([...messages]) as unknown as ArrowTable;
}

/** Gives a table of no rows for the schema, and then one for each record batch. */
export function* tablesOf(file: Ranges): Generator<ArrowTable | Pause, void, void> {
  const magicAt = function* (start: number): Generator<Pause, boolean, void> {
    return (
      String.fromCharCode(...(yield* file.read(Math.max(0, start), Math.min(file.size, start + FILE_MAGIC.length)))) ===
      FILE_MAGIC
    );
  };
  try {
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
        yield yield* whenReady(() => decode(kind === RECORD_BATCH ? [...context, message] : context));
    }
  } catch (error) {
    throw error instanceof SparkError ? error : damagedData('Arrow', (error as Error).message);
  }
}
