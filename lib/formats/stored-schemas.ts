// What the formats that store their schema have in common.
import { schemasDiffer } from '../errors/columnar.js';
import { locate } from '../errors/place.js';
import type { Pause, Task } from '../task.js';
import { ArrayType, type DataType, DecimalType, MapType, StructType } from '../types/data-type.js';
import { sameType } from '../types/predicates.js';
import type { Ranges, Source } from './sources/source.js';
import type { FormatContext } from './format.js';
import { nullableSchema } from './schemas.js';

/** Runs a generator over an open file, closes the file however that ends, and names the file in errors. */
export function* usingRanges<Item, Result>(
  file: Source,
  work: (ranges: Ranges) => Generator<Item, Result, void>,
): Generator<Item | Pause, Result, void> {
  const ranges = yield* file.ranges();
  try {
    return yield* work(ranges);
  } catch (error) {
    throw locate(error, file.name);
  } finally {
    ranges.close();
  }
}

function mergeTypes(left: DataType, right: DataType, name: string): DataType {
  if (left.kind === 'struct' && right.kind === 'struct') return mergeStructs(left, right);
  if (left.kind === 'array' && right.kind === 'array')
    return new ArrayType(mergeTypes(left.elementType, right.elementType, name));
  if (left.kind === 'map' && right.kind === 'map')
    return new MapType(
      mergeTypes(left.keyType, right.keyType, name),
      mergeTypes(left.valueType, right.valueType, name),
    );
  if (left.kind === 'decimal' && right.kind === 'decimal' && left.scale === right.scale)
    return new DecimalType(Math.max(left.precision, right.precision), left.scale);
  if (!sameType(left, right)) throw schemasDiffer(name, left, right);
  return left;
}

function mergeStructs(left: StructType, right: StructType): StructType {
  const fields = new Map(left.fields.map((field) => [field.name.toLowerCase(), field]));
  for (const field of right.fields) {
    const known = fields.get(field.name.toLowerCase());
    fields.set(
      field.name.toLowerCase(),
      known ? { ...known, dataType: mergeTypes(known.dataType, field.dataType, field.name) } : field,
    );
  }
  return new StructType([...fields.values()]);
}

/** Spark takes the first file's schema unless `mergeSchema` is set. We merge by default, so that no column is lost. */
export function* schemaOfFiles(
  files: readonly Source[],
  { options, sparkDefaults }: FormatContext,
  schemaOf: (file: Source) => Task<StructType>,
): Task<StructType> {
  const merging = options.flag('mergeSchema') ?? !sparkDefaults;
  let schema = yield* schemaOf(files[0]);
  for (const file of merging ? files.slice(1) : []) {
    const next = yield* schemaOf(file);
    try {
      schema = mergeStructs(schema, next);
    } catch (error) {
      throw locate(error, file.name);
    }
  }
  return nullableSchema(schema);
}
