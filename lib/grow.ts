type NumberArray = Int32Array | Float64Array | Uint8Array;

/**
 * The array itself if it has `length` slots, or else a copy at least twice as long.
 * @param initial For the new slots. Even 0 is worth giving if they are read before they are written, which would cost
 * two page faults for each page.
 */
export function withRoom<Kind extends NumberArray>(array: Kind, length: number, initial?: number): Kind {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => Kind)(Math.max(length, array.length * 2));
  grown.set(array);
  if (initial !== undefined) grown.fill(initial, array.length);
  return grown;
}
