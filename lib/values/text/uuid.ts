import type { Exact } from '../value.js';

const STATE_SIZE = 624;
const PERIOD_OFFSET = 397;

/** The Mersenne Twister MT19937, seeded with an array, as Spark draws its UUIDs from it. */
function mersenneTwister(key: readonly number[]): () => number {
  const state = new Int32Array(STATE_SIZE);
  const spread = (at: number, factor: number): number => Math.imul(state[at - 1] ^ (state[at - 1] >>> 30), factor);
  state[0] = 19650218;
  for (let at = 1; at < STATE_SIZE; at++) state[at] = spread(at, 1812433253) + at;
  for (let round = 0, at = 1; round < 2 * STATE_SIZE - 1; round++) {
    const part = round % key.length;
    state[at] =
      round < STATE_SIZE
        ? (state[at] ^ spread(at, 1664525)) + key[part] + part
        : (state[at] ^ spread(at, 1566083941)) - at;
    if (++at === STATE_SIZE) [state[0], at] = [state[STATE_SIZE - 1], 1];
  }
  state[0] = 0x80000000;
  let at = 0;
  return () => {
    const next = (at + 1) % STATE_SIZE;
    const joined = (state[at] & 0x80000000) | (state[next] & 0x7fffffff);
    let word = (state[at] = state[(at + PERIOD_OFFSET) % STATE_SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    at = next;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return word ^ (word >>> 18);
  };
}

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');

function uuidFrom(draw: () => number): string {
  const [first, second] = [hex(draw()), hex((draw() & ~0xf000) | 0x4000)];
  const third = hex((draw() & 0x3fffffff) | 0x80000000);
  return `${first}-${second.slice(0, 4)}-${second.slice(4)}-${third.slice(0, 4)}-${third.slice(4)}${hex(draw())}`;
}

export function seededUuids(seed: Exact): () => string {
  const draw = mersenneTwister([BigInt(seed) >> 32n, BigInt(seed)].map((half) => Number(BigInt.asIntN(32, half))));
  return () => uuidFrom(draw);
}

export function randomUuid(): string {
  const words = crypto.getRandomValues(new Int32Array(4));
  let at = 0;
  return uuidFrom(() => words[at++]);
}
