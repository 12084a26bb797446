// 64-bit arithmetic on pairs of 32-bit halves, because bigint allocates at every step.

/** A 64-bit integer whose operations change it in place. */
export class Word {
  constructor(
    public high = 0,
    public low = 0,
  ) {}

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  copy(other: Word): this {
    return this.set(other.high, other.low);
  }

  add(other: Word): this {
    const low = (this.low >>> 0) + (other.low >>> 0);
    return this.set(this.high + other.high + (low > 0xffffffff ? 1 : 0), low);
  }

  multiply(other: Word): this {
    const low = Math.imul(this.low, other.low);
    // The product in doubles is off by at most 2^11, which rounding removes once the exact low half is taken away.
    const carry = Math.floor(((this.low >>> 0) * (other.low >>> 0) - (low >>> 0)) / 2 ** 32 + 0.5) | 0;
    return this.set(carry + Math.imul(this.high, other.low) + Math.imul(this.low, other.high), low);
  }

  xor(other: Word): this {
    return this.set(this.high ^ other.high, this.low ^ other.low);
  }

  /** By 1 to 31 bits. */
  rotateLeft(bits: number): this {
    const { high, low } = this;
    return this.set((high << bits) | (low >>> (32 - bits)), (low << bits) | (high >>> (32 - bits)));
  }
}

/** The four bytes at `at`, lowest first. Those past the end count as 0. */
export function intAt(bytes: Uint8Array, at: number): number {
  if (at + 4 <= bytes.length) return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  let bits = 0;
  for (let index = bytes.length - 1; index >= at; index--) bits = (bits << 8) | bytes[index];
  return bits;
}
