import { murmur3Bytes } from '../hash/murmur3.js';
import type { Exact } from '../value.js';
import { JavaRandom } from './java-random.js';

const PRIME = 2n ** 31n - 1n;
const VERSION = 1;

/** Cormode and Muthukrishnan's table of counts, with Spark's hash functions and stored form. */
export class CountMinSketch {
  private readonly factors: readonly bigint[];
  private readonly counts: Float64Array;
  private total = 0;

  constructor(
    depth: number,
    private readonly width: number,
    seed: number,
  ) {
    const random = new JavaRandom(seed);
    this.factors = Array.from({ length: depth }, () => BigInt(random.nextBits(31)) % PRIME);
    this.counts = new Float64Array(depth * width);
  }

  add(value: Exact | Uint8Array): this {
    const first = typeof value === 'object' ? murmur3Bytes(value, 0) : 0;
    const second = typeof value === 'object' ? murmur3Bytes(value, first) : 0;
    this.factors.forEach((factor, row) => {
      const product = typeof value === 'object' ? undefined : BigInt.asIntN(64, factor * BigInt(value));
      const hash =
        product === undefined ? (first + Math.imul(row, second)) | 0 : Number((product + (product >> 32n)) & PRIME);
      this.counts[row * this.width + Math.abs(hash % this.width)]++;
    });
    this.total++;
    return this;
  }

  bytes(): Uint8Array {
    const longs = [...this.factors, ...Array.from(this.counts, BigInt)];
    const view = new DataView(new ArrayBuffer(20 + 8 * longs.length));
    view.setInt32(0, VERSION);
    view.setBigInt64(4, BigInt(this.total));
    view.setInt32(12, this.factors.length);
    view.setInt32(16, this.width);
    longs.forEach((value, index) => view.setBigInt64(20 + 8 * index, value));
    return new Uint8Array(view.buffer);
  }
}
