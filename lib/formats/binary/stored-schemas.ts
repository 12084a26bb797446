// What the formats that store their schema have in common.
import { schemasDiffer } from '../../errors/columnar.js';
import { repeatedColumn } from '../../errors/files.js';
import { locate } from '../../errors/place.js';
import type { Settings } from '../../settings.js';
import type { Pause, Task } from '../../task.js';
import { ArrayType, type DataType, DecimalType, MapType, StructType } from '../../types/data-type.js';
import { innerTypes, sameType } from '../../types/predicates.js';
import type { FormatContext } from '../format.js';
import { checkDistinctNames, nullableSchema } from '../schemas.js';
import type { Ranges, Source } from '../../storage/source.js';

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

/** Which of the stored names is a wanted one, or -1. One in the same letter case goes first. */
export function indexOfName(stored: readonly string[], name: string, caseSensitive: boolean): number {
  const index = stored.indexOf(name);
  return index >= 0 || caseSensitive ? index : stored.findIndex((own) => own.toLowerCase() === name.toLowerCase());
}

function mergeTypes(left: DataType, right: DataType, name: string, settings: Settings): DataType {
  if (left.kind === 'void' || right.kind === 'void') return left.kind === 'void' ? right : left;
  if (left.kind === 'struct' && right.kind === 'struct') return mergeStructs(left, right, settings);
  if (left.kind === 'array' && right.kind === 'array')
    return new ArrayType(mergeTypes(left.elementType, right.elementType, name, settings));
  if (left.kind === 'map' && right.kind === 'map')
    return new MapType(
      mergeTypes(left.keyType, right.keyType, name, settings),
      mergeTypes(left.valueType, right.valueType, name, settings),
    );
  if (left.kind === 'decimal' && right.kind === 'decimal' && left.scale === right.scale)
    return new DecimalType(Math.max(left.precision, right.precision), left.scale);
  if (!sameType(left, right)) throw schemasDiffer(name, left, right);
  return left;
}

function mergeStructs(left: StructType, right: StructType, settings: Settings): StructType {
  for (const side of [left, right]) checkDistinctNames(side, settings);
  const fields = new Map(left.fields.map((field) => [settings.fold(field.name), field]));
  for (const field of right.fields) {
    const known = fields.get(settings.fold(field.name));
    fields.set(
      settings.fold(field.name),
      known ? { ...known, dataType: mergeTypes(known.dataType, field.dataType, field.name, settings) } : field,
    );
  }
  return new StructType([...fields.values()]);
}

/** Of two fields with the very same name, one would stand for both. */
function checkNoTwins(type: DataType): void {
  const names = new Set<string>();
  for (const { name } of type.kind === 'struct' ? type.fields : []) {
    if (names.has(name)) throw repeatedColumn(name);
    names.add(name);
  }
  innerTypes(type).forEach(checkNoTwins);
}

export function withVoidAs<Type extends DataType>(other: DataType, type: Type): Type {
  const inner = innerTypes(type).map((own) => withVoidAs(other, own));
  if (type.kind === 'struct')
    return new StructType(type.fields.map((field, index) => ({ ...field, dataType: inner[index] }))) as Type;
  if (type.kind === 'array') return new ArrayType(inner[0]) as Type;
  return (type.kind === 'map' ? new MapType(inner[0], inner[1]) : type.kind === 'void' ? other : type) as Type;
}

/** Spark takes the first file's schema unless `mergeSchema` is set. We merge by default, so that no column is lost. */
export function* schemaOfFiles(
  files: readonly Source[],
  { options, settings, sparkDefaults }: FormatContext,
  schemaOf: (file: Source) => Task<StructType>,
): Task<StructType> {
  const merging = options.flag('mergeSchema') ?? !sparkDefaults;
  let schema: StructType | undefined;
  for (const file of merging ? files : files.slice(0, 1)) {
    const next = yield* schemaOf(file);
    try {
      checkNoTwins(next);
      schema = schema ? mergeStructs(schema, next, settings) : next;
    } catch (error) {
      throw locate(error, file.name);
    }
  }
  return nullableSchema(schema ?? new StructType([]));
}
