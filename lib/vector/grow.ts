type NumberArray = Int32Array | Float64Array | Uint8Array;

/** The array itself if it has `length` slots, or else a copy at least twice as long, whose new slots hold `initial`. */
export function withRoom<Kind extends NumberArray>(array: Kind, length: number, initial = 0): Kind {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => Kind)(Math.max(length, array.length * 2));
  grown.set(array);
  if (!Object.is(initial, 0)) grown.fill(initial, array.length);
  return grown;
}
