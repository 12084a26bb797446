import type { DataType, StructType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { type Batch, rowsOf } from '../../vector/vector.js';
import type { Encoder, FormatContext } from '../format.js';
import { formatOptionOf } from '../options.js';
import { withExactTimestamps } from '../scalar-formats.js';
import { isUtf8Head, utf8Encoder } from '../text/encode.js';
import { JsonLinesEncoder } from './encoder.js';
import { jsonGenerator } from './generate.js';
import { jsonOptions } from './options.js';

export function jsonEncoder(schema: StructType, context: FormatContext): () => Encoder {
  const options = jsonOptions(withExactTimestamps(context.options, context.sparkDefaults), context.settings);
  const [generate, ending] = [jsonGenerator(schema, options), context.options.lineSeparator() ?? '\n'];
  const hasUsualPattern = (type: DataType): boolean =>
    !context.options.has(formatOptionOf(type) ?? '') && (type.kind === 'date' || !context.sparkDefaults);
  return () => {
    const encode = utf8Encoder(context.options);
    const lines = new JsonLinesEncoder(schema, options, ending, hasUsualPattern);
    const styled = (batch: Batch): string => rowsOf(batch).reduce((text, row) => text + generate(row) + ending, '');
    return {
      write: (batch) => encode(options.pretty || options.asciiOnly ? encodeUtf8(styled(batch)) : lines.encode(batch)),
      continues: (head) => isUtf8Head(head) && /^\s*(\{[^\r\n]|$)/.test(new TextDecoder().decode(head)),
    };
  };
}
