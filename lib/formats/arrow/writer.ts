// Writes Arrow's stream and file formats a batch at a time.
import { NO_BYTES, joinBytes, viewOf } from '../../bytes.js';
import type { StructType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Batch } from '../../vector/vector.js';
import type { Encoder } from '../format.js';
import { arrowTableOf } from './encode.js';
import { flechette } from './flechette.js';
import { FILE_MAGIC, readMessage } from './metadata.js';

/** A message's mark and the length of its metadata. With a length of 0 they end a stream. */
const PREFIX = 8;
const END_OF_STREAM = Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0);
const BLOCK_BYTES = 24;

interface Block {
  readonly start: number;
  readonly metadataLength: number;
  readonly bodyLength: number;
}

const metadataLengthOf = (message: Uint8Array): number => PREFIX + viewOf(message).getInt32(4, true);

/** The flatbuffer that ends a file: a table that points at a list of blocks, and into a copy of the schema's message. */
function footerOf(schemaMessage: Uint8Array, blocks: readonly Block[]): Uint8Array {
  const metadata = schemaMessage.subarray(PREFIX);
  const { version, header } = readMessage(metadata);
  const [slots, table, noDictionaries, list] = [4, 16, 36, 44];
  const copy = list + 4 + BLOCK_BYTES * blocks.length;
  const footer = new Uint8Array(copy + metadata.length);
  const view = viewOf(footer);
  view.setInt32(0, table, true);
  // The size of this list and of the table, and then where each of the table's four fields is.
  [12, 20, 4, 8, 12, 16].forEach((entry, index) => view.setInt16(slots + 2 * index, entry, true));
  view.setInt32(table, table - slots, true);
  view.setInt16(table + 4, version, true);
  [copy + header.at, noDictionaries, list].forEach((target, index) => {
    const field = table + 8 + 4 * index;
    view.setInt32(field, target - field, true);
  });
  view.setInt32(list, blocks.length, true);
  blocks.forEach(({ start, metadataLength, bodyLength }, index) => {
    [start, metadataLength, bodyLength].forEach((number, field) =>
      view.setBigInt64(list + 4 + BLOCK_BYTES * index + 8 * field, BigInt(number), true),
    );
  });
  footer.set(metadata, copy);
  return footer;
}

/** Make it under `whenReady`. */
export class IpcWriter implements Encoder {
  private readonly schemaMessage: Uint8Array;
  private readonly blocks: Block[] = [];
  private size = 0;

  constructor(
    private readonly schema: StructType,
    private readonly form: 'file' | 'stream',
  ) {
    const stream = this.streamOf([]);
    this.schemaMessage = stream.subarray(0, metadataLengthOf(stream));
  }

  start(): Uint8Array {
    const head = joinBytes([this.form === 'file' ? encodeUtf8(`${FILE_MAGIC}\0\0`) : NO_BYTES, this.schemaMessage]);
    this.size = head.length;
    return head;
  }

  write(batch: Batch): Uint8Array {
    if (batch.columns.length === 0) return NO_BYTES;
    const message = this.streamOf([batch]).subarray(this.schemaMessage.length);
    const metadataLength = metadataLengthOf(message);
    const { bodyLength } = readMessage(message.subarray(PREFIX, metadataLength));
    this.blocks.push({ start: this.size, metadataLength, bodyLength });
    this.size += metadataLength + bodyLength;
    return message.subarray(0, metadataLength + bodyLength);
  }

  end(): Uint8Array {
    if (this.form === 'stream') return END_OF_STREAM.slice();
    const footer = footerOf(this.schemaMessage, this.blocks);
    const length = new Uint8Array(Int32Array.of(footer.length).buffer);
    return joinBytes([END_OF_STREAM, footer, length, encodeUtf8(FILE_MAGIC)]);
  }

  private streamOf(batches: readonly Batch[]): Uint8Array {
    return flechette().tableToIPC(arrowTableOf(this.schema, batches), { format: 'stream' }) as Uint8Array;
  }
}

/** Call it under `whenReady`. */
export function arrowBytesOf(schema: StructType, batches: readonly Batch[], form: 'stream' | 'file'): Uint8Array {
  const writer = new IpcWriter(schema, form);
  return joinBytes([writer.start(), ...batches.map((batch) => writer.write(batch)), writer.end()]);
}
