// The hash functions of keys.

/** Spreads the bits of `hash` and `word` over a new hash. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The last word overlaps the one before it, so that no tail is left to read byte by byte. */
export function hashBytes(view: DataView, start: number, end: number, seed: number): number {
  let hash = mix(seed, end - start);
  if (end - start < 4) {
    let word = 0;
    for (let at = start; at < end; at++) word = (word << 8) | view.getUint8(at);
    return mix(mix(hash, word), 0);
  }
  // Two lanes, whose multiplications overlap.
  let other = ~hash;
  let at = start;
  for (; at + 8 < end; at += 8) {
    hash = mix(hash, view.getInt32(at, true));
    other = mix(other, view.getInt32(at + 4, true));
  }
  if (at + 4 < end) hash = mix(hash, view.getInt32(at, true));
  return mix(mix(hash, 0), mix(other, view.getInt32(end - 4, true)));
}

export function hashText(text: string, seed: number): number {
  let hash = seed;
  const last = text.length - 1;
  for (let index = 0; index < last; index += 2)
    hash = mix(hash, text.charCodeAt(index) | (text.charCodeAt(index + 1) << 16));
  return mix(hash, (last & 1) === 0 ? ~text.charCodeAt(last) : last);
}
