// What the string functions share in their signatures.
import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { isPlainText } from '../../lib/types/predicates.js';
import type { Needle } from '../../lib/values/text/byte-search.js';
import { type Collation, collationOf } from '../../lib/values/text/collation.js';
import { type Search, searchFor } from '../../lib/values/text/search.js';
import type { VectorKernel } from '../../lib/vector/vector-kernel.js';
import { TEXT } from '../define/collations.js';
import { BINARY, type Call, DEFAULT_COLLATION, type DataType, STRING, type TypeClass, oneOf } from '../define/index.js';

export { TEXT };

export const TEXT_OR_BYTES = oneOf(TEXT, BINARY) as TypeClass<string | Uint8Array>;

export const isBytes = ({ types }: Call): boolean => types[0].kind === 'binary';

/** A `coerce` that leaves the arguments at `indexes` BINARY only if all of them are. */
export function bytesOnlyTogether(...indexes: number[]): (call: Call) => (DataType | undefined)[] {
  return ({ types }) => {
    const isMixed = types.some((type, index) => indexes.includes(index) && type.kind !== 'binary');
    return types.map((type) => (isMixed && type.kind === 'binary' ? STRING : undefined));
  };
}

export function collationAt({ types }: Call, index = 0): Collation {
  const type = types[index];
  return collationOf(type.kind === 'string' ? type.collation : DEFAULT_COLLATION);
}

/** The collation of a function that looks inside its text, which Spark cannot do if accents alone are ignored. */
export function searchedCollation(call: Call): Collation {
  const collation = collationAt(call);
  if (collation.ignoresOnlyAccents)
    throw unexpectedInputType(call.name, 0, 'a STRING that has no _AI without _CI', call.args[0]);
  return collation;
}

export function searchOf(call: Call): Search {
  return searchFor(searchedCollation(call));
}

/** Whether the call is on text that compares as its bytes do. */
export const isOnPlainText = ({ types }: Call): boolean => isPlainText(types[0]);

/** A `vectorized` for a function that looks for the constant at `index`, which has `shortest` bytes or more. */
export function withNeedle(
  index: number,
  kernelFor: (needle: Needle, call: Call) => VectorKernel | undefined,
  shortest = 0,
): (call: Call) => VectorKernel | undefined {
  return (call) => {
    const needle = isOnPlainText(call) ? kernels().needleOf(call.constant(index)) : undefined;
    return needle && needle.length >= shortest ? kernelFor(needle, call) : undefined;
  };
}

/** A `vectorized` for a function that takes BINARY too. */
export function forText(kernelOf: () => VectorKernel): (call: Call) => VectorKernel | undefined {
  return (call) => (isBytes(call) ? undefined : kernelOf());
}
