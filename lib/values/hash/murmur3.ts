// MurmurHash3's 32-bit form.
import { intAt } from './word.js';

function scramble(word: number): number {
  const product = Math.imul(word, 0xcc9e2d51);
  return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
}

function absorb(state: number, word: number): number {
  const mixed = state ^ scramble(word);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0xe6546b64) | 0;
}

function finish(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function murmur3Int(value: number, seed: number): number {
  return finish(absorb(seed, value), 4);
}

export function murmur3Long(high: number, low: number, seed: number): number {
  return finish(absorb(absorb(seed, low), high), 8);
}

/** Spark's own form treats each of the last few bytes as a whole signed word. */
export function murmur3Bytes(bytes: Uint8Array, seed: number, form: 'spark' | 'standard' = 'spark'): number {
  const aligned = bytes.length & ~3;

  let state = seed;
  for (let at = 0; at < aligned; at += 4) state = absorb(state, intAt(bytes, at));
  if (form === 'standard') state ^= scramble(intAt(bytes, aligned));
  else for (let at = aligned; at < bytes.length; at++) state = absorb(state, (bytes[at] << 24) >> 24);
  return finish(state, bytes.length);
}
