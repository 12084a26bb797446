// Chooses the decoder of a page's values.
import { viewOf } from '../../../bytes.js';
import { unsupported } from '../../../errors/general.js';
import type { DataType } from '../../../types/data-type.js';
import type { Encoding, SchemaElement } from '../metadata.js';
import type { ValueDecoder } from './decoder.js';
import { DeltaReader, SpanDecoder, joinStreams } from './delta.js';
import { numberFormat } from './numbers.js';
import { PageBody } from './page-body.js';
import { BooleanDecoder, ByteArrayDecoder, FixedBytesDecoder, NumberDecoder } from './plain.js';
import { RunDecoder } from './runs.js';

export interface EncodedValues {
  readonly element: SchemaElement;
  /** What the stored values stand for. */
  readonly type: DataType;
  readonly body: PageBody;
  /** There are at most so many. */
  readonly count: number;
  /** Is told of memory before it is taken, and fails if that is too much for the page. */
  claim(bytes: number): void;
}

/** Runs that follow their length. */
export const prefixedRuns = (body: PageBody): Uint8Array => body.take(viewOf(body.take(4)).getUint32(0, true));

export function plainDecoder({ element, type, body, count }: EncodedValues): ValueDecoder {
  const format = numberFormat(element, type);
  if (format) return new NumberDecoder(body, format);
  if (element.physical === 'BOOLEAN') return new BooleanDecoder(new RunDecoder(body.rest(), 1, 1, count));
  return element.physical === 'BYTE_ARRAY'
    ? new ByteArrayDecoder(body, count)
    : new FixedBytesDecoder(body, element.length);
}

/** For all encodings but those of dictionary indexes. */
export function decoderFor(encoding: Encoding | undefined, values: EncodedValues): ValueDecoder {
  const { element, type, body, count, claim } = values;
  const { physical = '' } = element;
  const asPlain = (bytes: Uint8Array): ValueDecoder => plainDecoder({ ...values, body: new PageBody(bytes) });
  const deltas = (): DeltaReader => {
    claim(8 * count);
    return new DeltaReader(body.rest(), count);
  };
  if (encoding === 'PLAIN') return plainDecoder(values);
  if (encoding === 'RLE' && physical === 'BOOLEAN') return new BooleanDecoder(new RunDecoder(prefixedRuns(body), 1, 1));
  if (encoding === 'BYTE_STREAM_SPLIT')
    return asPlain(joinStreams(body.rest(), numberFormat(element, type)?.width ?? element.length));
  if (encoding === 'DELTA_BINARY_PACKED' && (physical === 'INT32' || physical === 'INT64'))
    return asPlain(new Uint8Array(deltas().integers(physical === 'INT32' ? 1 : 2).buffer));
  if (encoding === 'DELTA_LENGTH_BYTE_ARRAY' && physical === 'BYTE_ARRAY')
    return new SpanDecoder(deltas().byteArrays());
  if (encoding === 'DELTA_BYTE_ARRAY' && physical.endsWith('BYTE_ARRAY')) {
    const spans = deltas().prefixedByteArrays(claim);
    return physical === 'BYTE_ARRAY' ? new SpanDecoder(spans) : asPlain(spans.bytes);
  }
  throw unsupported(`The Parquet encoding ${encoding ?? 'of a page'} for ${physical}`);
}
