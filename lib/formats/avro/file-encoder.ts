// Writes Avro's container file: a header, and a block for each batch.
import type { StructType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { FormatContext, NewEncoder } from '../format.js';
import { AvroOutput } from './binary.js';
import { MAGIC, MARKER_LENGTH, NOTES_SCHEMA, NOTES_TYPE, codecs } from './container.js';
import { batchEncoderFor } from './encode-batch.js';
import { encoderFor } from './encode.js';
import { parseAvroSchema } from './schema.js';
import { avroJsonOf } from './spark-types.js';

/** Makes the header of a new file, and then its blocks. */
class ContainerWriter {
  private readonly output = new AvroOutput();

  constructor(readonly marker: Uint8Array = crypto.getRandomValues(new Uint8Array(MARKER_LENGTH))) {}

  header(schemaText: string, codec: string): Uint8Array {
    this.output.fixed(MAGIC);
    encoderFor(NOTES_TYPE, NOTES_SCHEMA)(
      { keys: ['avro.schema', 'avro.codec'], values: [schemaText, codec].map(encodeUtf8) },
      this.output,
    );
    return this.marked();
  }

  block(count: number, bytes: Uint8Array): Uint8Array {
    this.output.long(count);
    this.output.bytes(bytes);
    return this.marked();
  }

  private marked(): Uint8Array {
    this.output.fixed(this.marker);
    return this.output.take();
  }
}

export function avroEncoder(schema: StructType, { options }: FormatContext): NewEncoder {
  const path = [...(options.text('recordNamespace')?.split('.') ?? []), options.text('recordName') ?? 'topLevelRecord'];
  const text = options.text('avroSchema') ?? JSON.stringify(avroJsonOf(schema, false, path));
  const encode = batchEncoderFor(schema, parseAvroSchema(text));
  const chosen = options.choice('compression', ['snappy', 'deflate', 'uncompressed', 'none']) ?? 'snappy';
  const codec = chosen === 'snappy' || chosen === 'deflate' ? chosen : 'null';
  const compress = codec === 'null' ? (bytes: Uint8Array) => bytes : codecs().compressorFor(codec);
  return (marker) => {
    const [container, records] = [new ContainerWriter(marker), new AvroOutput()];
    return {
      marker: container.marker,
      start: () => container.header(text, codec),
      write(batch) {
        encode(batch, records);
        return container.block(batch.length, compress(records.take()));
      },
    };
  };
}
