import type { Exact } from '../value.js';

const MULTIPLIER = 0x5deece66dn;

/** The sequence of `java.util.Random`. */
export class JavaRandom {
  private state: bigint;

  constructor(seed: Exact) {
    this.state = BigInt(seed) ^ MULTIPLIER;
  }

  nextBits(count: number): number {
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + 11n);
    return Number(this.state >> BigInt(48 - count));
  }

  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }
}
