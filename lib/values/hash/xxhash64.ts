import { ofHalves } from '../number/integers.js';
import type { Exact } from '../value.js';
import { Word, intAt } from './word.js';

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

/** XXH64. It hashes values in turn, each with the hash so far as its seed. */
export class XxHash64 {
  readonly state = new Word();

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
    return ofHalves(this.state.high, this.state.low);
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
