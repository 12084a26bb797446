import { MersenneTwister } from '../number/mersenne-twister.js';
import type { Exact } from '../value.js';
import { buildText } from './units.js';

const DIGITS = '0123456789abcdef';
const LAYOUT = 'xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx';

/** A UUID of version 4, from four draws of 32 bits. */
function uuidFrom(draw: () => number): string {
  const words = [draw(), (draw() & ~0xf000) | 0x4000, (draw() & 0x3fffffff) | 0x80000000, draw()];
  let digit = -1;
  return buildText(LAYOUT.length, (index) => {
    if (LAYOUT[index] === '-') return LAYOUT.charCodeAt(index);
    digit++;
    return DIGITS.charCodeAt((words[digit >> 3] >>> (28 - 4 * (digit & 7))) & 15);
  });
}

export function seededUuids(seed: Exact): () => string {
  const random = new MersenneTwister(seed);
  return () => uuidFrom(() => random.nextInt());
}

export function randomUuid(): string {
  const words = crypto.getRandomValues(new Int32Array(4));
  let at = 0;
  return uuidFrom(() => words[at++]);
}
