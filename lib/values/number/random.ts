import { murmur3Bytes } from '../hash/murmur3.js';
import type { Exact } from '../value.js';

/** The seed that Scala hashes arrays with. */
const ARRAY_SEED = 0x3c074a61;

/** The generator behind Spark's `rand`, `randn`, `uniform`, `randstr` and `sample`. */
export class XorShiftRandom {
  private high: number;
  private low: number;
  private spareGaussian?: number;

  constructor(seed: Exact) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(seed));
    this.low = murmur3Bytes(bytes, ARRAY_SEED, 'standard');
    this.high = murmur3Bytes(bytes, this.low, 'standard');
  }

  /** The low 32 bits of the next state, which is 64 bits shifted by 21, 35 and 4. */
  nextInt(): number {
    let high = this.high ^ ((this.high << 21) | (this.low >>> 11));
    let low = this.low ^ (this.low << 21) ^ (high >>> 3);
    high ^= (high << 4) | (low >>> 28);
    low ^= low << 4;
    this.high = high;
    return (this.low = low);
  }

  nextDouble(): number {
    return ((this.nextInt() & 0x3ffffff) * 2 ** 27 + (this.nextInt() & 0x7ffffff)) / 2 ** 53;
  }

  /** Marsaglia's polar method, which makes two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const [x, y] = [2 * this.nextDouble() - 1, 2 * this.nextDouble() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}
