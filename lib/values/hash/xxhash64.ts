import { NO_BYTES, joinBytes } from '../../bytes.js';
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
const STRIPE = 32;

const scratch = new Word();
const newLanes = (): Word[] => LANE_ROTATIONS.map(() => new Word());
const sharedLanes = newLanes();

const mix = (word: Word): Word => word.multiply(PRIME_2).rotateLeft(31).multiply(PRIME_1);

function startLanes(lanes: readonly Word[], seed: Word): readonly Word[] {
  for (const lane of lanes) lane.copy(seed);
  lanes[0].add(PRIME_1).add(PRIME_2);
  lanes[1].add(PRIME_2);
  lanes[3].add(MINUS_PRIME_1);
  return lanes;
}

function absorbStripes(lanes: readonly Word[], bytes: Uint8Array, end: number): void {
  for (let at = 0; at < end; at += 8) {
    scratch.set(intAt(bytes, at + 4), intAt(bytes, at)).multiply(PRIME_2);
    lanes[(at >> 3) & 3].add(scratch).rotateLeft(31).multiply(PRIME_1);
  }
}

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
    const end = bytes.length - (bytes.length % STRIPE);
    if (end > 0) absorbStripes(startLanes(sharedLanes, this.state), bytes, end);
    this.finishBytes(sharedLanes, bytes, end, bytes.length);
  }

  /** @param length Of all the bytes. Those of whole stripes are in the lanes, and the rest in `bytes` from `at` on. */
  finishBytes(lanes: readonly Word[], bytes: Uint8Array, at: number, length: number): void {
    const { state } = this;
    if (length >= STRIPE) this.mergeLanes(lanes);
    else state.add(PRIME_5);
    state.add(scratch.set(length / 2 ** 32, length));
    for (; at + 8 <= bytes.length; at += 8) this.absorbLong(intAt(bytes, at + 4), intAt(bytes, at));
    for (; at + 4 <= bytes.length; at += 4) this.absorbInt(intAt(bytes, at));
    for (; at < bytes.length; at++)
      state.xor(scratch.set(0, bytes[at]).multiply(PRIME_5)).rotateLeft(11).multiply(PRIME_1);
    this.finish();
  }

  result(): Exact {
    return ofHalves(this.state.high, this.state.low);
  }

  private mergeLanes(lanes: readonly Word[]): void {
    const { state } = this;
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

/** XXH64 with the seed 0, of bytes that come in pieces. */
export class XxHash64Stream {
  private readonly lanes = startLanes(newLanes(), new Word());
  private rest: Uint8Array = NO_BYTES;
  private length = 0;

  add(piece: Uint8Array): void {
    const bytes = this.rest.length > 0 ? joinBytes([this.rest, piece]) : piece;
    const end = bytes.length - (bytes.length % STRIPE);
    absorbStripes(this.lanes, bytes, end);
    this.rest = bytes.slice(end);
    this.length += piece.length;
  }

  finish(): Word {
    const hash = new XxHash64();
    hash.finishBytes(this.lanes, this.rest, 0, this.length);
    return hash.state;
  }
}
