import type { Exact } from '../value.js';
import { highHalf, lowHalf } from './integers.js';

const SIZE = 624;
const SHIFT = 397;

/** MT19937, seeded and drawn from as Spark's `shuffle` and `uuid` do. */
export class MersenneTwister {
  private readonly state = new Int32Array(SIZE);
  private position = 0;

  constructor(seed: Exact) {
    const { state } = this;
    const halves = [highHalf(seed), lowHalf(seed)];
    const stirred = (index: number, factor: number): number =>
      Math.imul(state[index - 1] ^ (state[index - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let index = 1; index < SIZE; index++) state[index] = stirred(index, 1812433253) + index;
    for (let step = 0; step < 2 * SIZE - 1; step++) {
      const index = 1 + (step % (SIZE - 1));
      state[index] =
        step < SIZE
          ? (state[index] ^ stirred(index, 1664525)) + halves[step % 2] + (step % 2)
          : (state[index] ^ stirred(index, 1566083941)) - index;
      if (index === SIZE - 1) state[0] = state[index];
    }
    state[0] = 0x80000000;
  }

  /** An integer from 0 up to, and not including, `bound`. */
  below(bound: number): number {
    if ((bound & -bound) === bound) return Math.floor(((this.nextInt() >>> 1) / 2 ** 31) * bound);
    for (;;) {
      const bits = this.nextInt() >>> 1;
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }

  nextInt(): number {
    const { state, position } = this;
    this.position = (position + 1) % SIZE;
    const joined = (state[position] & 0x80000000) | (state[this.position] & 0x7fffffff);
    let bits = state[(position + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[position] = bits;
    bits ^= bits >>> 11;
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return bits ^ (bits >>> 18);
  }
}
