import type { DataType } from '../../types/data-type.js';
import type { FormatOptions } from '../options.js';
import { type AvroSchema, parseAvroSchema } from './schema.js';
import { sparkTypeOf } from './spark-types.js';

/** The later version of a schema that the option `avroSchema` gives. */
export function expectedSchema(options: FormatOptions): AvroSchema | undefined {
  const text = options.text('avroSchema');
  return text === undefined ? undefined : parseAvroSchema(text);
}

export function typeUnderOptions(schema: AvroSchema, options: FormatOptions): DataType {
  const stableNames = options.flag('enableStableIdentifiersForUnionType');
  return sparkTypeOf(schema, {
    unionPrefix: stableNames ? (options.text('stableIdentifierPrefixForUnionType') ?? 'member_') : undefined,
    recursionDepth: options.integer('recursiveFieldMaxDepth'),
  });
}
