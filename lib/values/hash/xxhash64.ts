// XXH64, on pairs of 32-bit halves, because bigint arithmetic allocates at every step.
import type { Exact } from '../value.js';

/** A 64-bit integer whose operations change it in place. */
class Word {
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

const PRIME_1 = new Word(0x9e3779b1 | 0, 0x85ebca87 | 0);
const PRIME_2 = new Word(0xc2b2ae3d | 0, 0x27d4eb4f);
const PRIME_3 = new Word(0x165667b1, 0x9e3779f9 | 0);
const PRIME_4 = new Word(0x85ebca77 | 0, 0xc2b2ae63 | 0);
const PRIME_5 = new Word(0x27d4eb2f, 0x165667c5);
const MINUS_PRIME_1 = new Word(-1, -1).multiply(PRIME_1);
const LANE_ROTATIONS = [1, 7, 12, 18];

const scratch = new Word();
const lanes = LANE_ROTATIONS.map(() => new Word());

const mix = (word: Word): Word => word.multiply(PRIME_2).rotateLeft(31).multiply(PRIME_1);
const intAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

/** Hashes values in turn, each with the hash so far as its seed. */
export class XxHash64 {
  private readonly state = new Word();

  reset(seed: number): void {
    this.state.set(seed >> 31, seed);
  }

  int(value: number): void {
    this.state.add(PRIME_5).add(scratch.set(0, 4));
    this.absorbInt(value);
    this.finish();
  }

  long(high: number, low: number): void {
    this.state.add(PRIME_5).add(scratch.set(0, 8));
    this.absorbLong(high, low);
    this.finish();
  }

  bytes(bytes: Uint8Array): void {
    const { state } = this;
    let at = bytes.length - (bytes.length % 32);
    if (at > 0) this.absorbStripes(bytes, at);
    else state.add(PRIME_5);
    state.add(scratch.set(0, bytes.length));
    for (; at + 8 <= bytes.length; at += 8) this.absorbLong(intAt(bytes, at + 4), intAt(bytes, at));
    for (; at + 4 <= bytes.length; at += 4) this.absorbInt(intAt(bytes, at));
    for (; at < bytes.length; at++)
      state.xor(scratch.set(0, bytes[at]).multiply(PRIME_5)).rotateLeft(11).multiply(PRIME_1);
    this.finish();
  }

  result(): Exact {
    const { high, low } = this.state;
    const value = high * 2 ** 32 + (low >>> 0);
    return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) | BigInt(low >>> 0);
  }

  private absorbStripes(bytes: Uint8Array, end: number): void {
    const { state } = this;
    for (const lane of lanes) lane.copy(state);
    lanes[0].add(PRIME_1).add(PRIME_2);
    lanes[1].add(PRIME_2);
    lanes[3].add(MINUS_PRIME_1);
    for (let at = 0; at < end; at += 8) {
      scratch.set(intAt(bytes, at + 4), intAt(bytes, at)).multiply(PRIME_2);
      lanes[(at >> 3) & 3].add(scratch).rotateLeft(31).multiply(PRIME_1);
    }
    state.set(0, 0);
    lanes.forEach((lane, index) => state.add(scratch.copy(lane).rotateLeft(LANE_ROTATIONS[index])));
    for (const lane of lanes) state.xor(mix(lane)).multiply(PRIME_1).add(PRIME_4);
  }

  private absorbLong(high: number, low: number): void {
    this.state
      .xor(mix(scratch.set(high, low)))
      .rotateLeft(27)
      .multiply(PRIME_1)
      .add(PRIME_4);
  }

  private absorbInt(value: number): void {
    this.state.xor(scratch.set(0, value).multiply(PRIME_1)).rotateLeft(23).multiply(PRIME_2).add(PRIME_3);
  }

  private finish(): void {
    const { state } = this;
    state.xor(scratch.set(0, state.high >>> 1)).multiply(PRIME_2);
    state.xor(scratch.set(state.high >>> 29, (state.low >>> 29) | (state.high << 3))).multiply(PRIME_3);
    state.xor(scratch.set(0, state.high));
  }
}
