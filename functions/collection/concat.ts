import { noCommonType, unexpectedInputType } from '../../lib/errors/arguments.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { implicitCastTarget } from '../../lib/types/coercion.js';
import { joinTexts } from '../../lib/values/text/utf8.js';
import {
  ANY,
  type AnyArrayType,
  type Argument,
  ArrayType,
  type Call,
  type Concatenated,
  type DataType,
  type OrNull,
  STRING,
  type Value,
  commonType,
  computed,
  scalar,
  sizeCheck,
} from '../define/index.js';
import { joinArrays, lengthCheck } from './parameters.js';

function partType(call: Call): DataType {
  const { name, args, types, settings } = call;
  if (types.length === 0) return STRING;
  if (types.every(({ kind }) => kind === 'binary')) {
    return settings.flag('spark.sql.function.concatBinaryAsString') ? STRING : types[0];
  }
  if (types.every(({ kind }) => kind === 'array')) return commonType(call, types);
  const isText = (type: DataType): boolean =>
    type.kind === 'string' || !!implicitCastTarget(type, STRING, settings.ansi);
  const wrong = types.findIndex((type) => type.kind !== 'array' && !isText(type));
  if (wrong >= 0) throw unexpectedInputType(name, wrong, 'STRING, BINARY or an ARRAY', args[wrong]);
  if (!types.every(isText)) throw noCommonType(name, types);
  return types.find(({ kind }) => kind === 'string') ?? STRING;
}

function joinBytes(parts: readonly Uint8Array[], checkSize: (size: number) => void): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  checkSize(size);
  const joined = new Uint8Array(size);
  parts.reduce((offset, part) => (joined.set(part, offset), offset + part.length), 0);
  return joined;
}

/**
 * Its arguments end to end.
 * @param ...values Strings, binary values or arrays. Other values are cast to text.
 * @returns An ARRAY for arrays, BINARY if all are binary, and otherwise STRING.
 * @nulls One NULL makes the result NULL. {@link concat_ws} skips them.
 * @sql concat(values...)
 * @sql left || right
 * @see concat_ws, flatten, map_concat
 * @example fromColumns({ first: ['Ada', 'Bo'], last: ['King', null] })
 *   .select(F.concat('first', lit(' '), 'last')) // Ada King; NULL
 * @example sql`SELECT concat('route ', 66)` // route 66
 */
export const concat = scalar({
  args: [],
  rest: ANY,
  coerce: (call) => new Array<DataType>(call.args.length).fill(partType(call)),
  copiesText: true,
  returns: computed<OrNull<Concatenated<Argument<number>>>>(({ types }) => {
    const [first = STRING] = types;
    if (first.kind !== 'array') return first;
    return new ArrayType(
      first.elementType,
      types.some((type) => (type as AnyArrayType).containsNull),
    );
  }),
  prepare: (call, { kind }) => {
    if (kind === 'array') {
      const checkLength = lengthCheck(call);
      return (...arrays: Value[][]) => joinArrays(arrays, checkLength);
    }
    const checkSize = sizeCheck(call);
    if (kind === 'binary') return (...parts: Uint8Array[]) => joinBytes(parts, checkSize);
    if (call.args.length === 2)
      return (left: string, right: string) => (checkSize(left.length + right.length), joinTexts(left, right));

    return (...parts: string[]) => {
      let joined = '';
      for (const part of parts) {
        checkSize(joined.length + part.length);
        joined = joinTexts(joined, part);
      }
      return joined;
    };
  },
  vectorized: (_, { kind }) => (kind === 'string' ? kernels().vectorConcat(false) : undefined),
});
