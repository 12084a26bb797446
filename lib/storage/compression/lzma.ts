// LZMA2: chunks of literals and matches, each bit of which is range-coded under an adaptive probability.
import type { Task } from '../../task.js';
import { type Chunks, piecesOf } from '../source.js';
import { type Input, ensure } from './input.js';

const PROBABILITY_BITS = 11;
const ADAPTATION = 5;
const LARGEST_CHUNK = 2 ** 21;
const [STATES, LITERAL_STATES, POSITION_STATES] = [12, 7, 16];
const SHORTEST_MATCH = 2;
/** Distances of slots below this are coded under probabilities throughout. */
const MODELLED_SLOTS = 14;
const LITERAL_MODEL = 0x300;
const LENGTH_MODEL = 2 + 2 * 8 * POSITION_STATES + 256;

// Where each model begins in the one array of probabilities.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * POSITION_STATES;
const IS_OLDER = IS_REPEAT + STATES;
const IS_LONG_REPEAT = IS_OLDER + 3 * STATES;
const SLOT = IS_LONG_REPEAT + STATES * POSITION_STATES;
const NEAR_DISTANCE = SLOT + 4 * 64;
const ALIGNMENT = NEAR_DISTANCE + 128;
const MATCH_LENGTH = ALIGNMENT + 16;
const REPEAT_LENGTH = MATCH_LENGTH + LENGTH_MODEL;
const LITERAL = REPEAT_LENGTH + LENGTH_MODEL;

/** `range` and `code` are unsigned, and held as signed 32-bit integers. */
class RangeDecoder {
  private range = -1;
  private code: number;
  private at = 5;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly probabilities: Uint16Array,
  ) {
    ensure(bytes[0] === 0);
    this.code = (bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4];
  }

  get isFinished(): boolean {
    return this.at === this.bytes.length && this.code === 0;
  }

  bit(model: number): number {
    const probability = this.probabilities[model];
    const bound = Math.imul(this.range >>> PROBABILITY_BITS, probability);
    const bit = this.code >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit === 0) {
      this.range = bound;
      this.probabilities[model] = probability + (((1 << PROBABILITY_BITS) - probability) >> ADAPTATION);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[model] = probability - (probability >> ADAPTATION);
    }
    this.normalize();
    return bit;
  }

  /** Highest bit first, each under a probability that depends on those before. */
  tree(model: number, bits: number): number {
    let node = 1;
    for (let left = bits; left > 0; left--) node = (node << 1) | this.bit(model + node);
    return node - (1 << bits);
  }

  reverseTree(model: number, bits: number): number {
    let value = 0;
    for (let place = 0, node = 1; place < bits; place++) {
      const bit = this.bit(model + node);
      node = (node << 1) | bit;
      value |= bit << place;
    }
    return value;
  }

  evenBits(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      this.range >>>= 1;
      const bit = this.code >>> 0 < this.range ? 0 : 1;
      if (bit) this.code = (this.code - this.range) | 0;
      value = (value << 1) | bit;
      this.normalize();
    }
    return value;
  }

  private normalize(): void {
    if (this.range >>> 24 !== 0) return;
    this.range <<= 8;
    this.code = (this.code << 8) | this.bytes[this.at++];
  }
}

function readLength(coder: RangeDecoder, model: number, positionState: number): number {
  if (!coder.bit(model)) return coder.tree(model + 2 + 8 * positionState, 3);
  if (!coder.bit(model + 1)) return 8 + coder.tree(model + 2 + 8 * (POSITION_STATES + positionState), 3);
  return 16 + coder.tree(model + 2 + 16 * POSITION_STATES, 8);
}

function readDistance(coder: RangeDecoder, length: number): number {
  const slot = coder.tree(SLOT + 64 * Math.min(length, 3), 6);
  if (slot < 4) return slot;
  const bits = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bits;
  if (slot < MODELLED_SLOTS) return base + coder.reverseTree(NEAR_DISTANCE + base - slot, bits);
  return base | (coder.evenBits(bits - 4) << 4) | coder.reverseTree(ALIGNMENT, 4);
}

/** What lasts from chunk to chunk, until a chunk resets it. */
class Model {
  private readonly contextBits: number;
  private readonly literalMask: number;
  private readonly positionMask: number;
  private readonly probabilities: Uint16Array;
  /** The last four distances, each less 1. */
  private readonly distances = new Int32Array(4);
  /** What the last few symbols were. */
  private state = 0;

  constructor(readonly properties: number) {
    const literalBits = Math.floor(properties / 9) % 5;
    this.contextBits = properties % 9;
    ensure(properties < 225 && this.contextBits + literalBits <= 4);
    this.literalMask = (1 << literalBits) - 1;
    this.positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.probabilities = new Uint16Array(LITERAL + (LITERAL_MODEL << (this.contextBits + literalBits)));
    this.probabilities.fill(1 << (PROBABILITY_BITS - 1));
  }

  /** Fills the window from `start` to `end`. */
  decode(packed: Uint8Array, window: Uint8Array, start: number, end: number): void {
    const coder = new RangeDecoder(packed, this.probabilities);
    for (let at = start; at < end;) {
      const positionState = at & this.positionMask;
      if (!coder.bit(IS_MATCH + this.state * POSITION_STATES + positionState)) {
        window[at] = this.readLiteral(coder, window, at);
        at++;
        continue;
      }
      const stop = at + this.readMatch(coder, positionState);
      let from = at - this.distances[0] - 1;
      ensure(from >= 0 && from < at && stop <= end);
      while (at < stop) window[at++] = window[from++];
    }
    ensure(coder.isFinished);
  }

  private readLiteral(coder: RangeDecoder, window: Uint8Array, at: number): number {
    const { state, contextBits } = this;
    const previous = at > 0 ? window[at - 1] : 0;
    const model =
      LITERAL + LITERAL_MODEL * (((at & this.literalMask) << contextBits) + (previous >> (8 - contextBits)));
    let node = 1;
    // After a match, the byte that would have continued it predicts this one until they differ.
    if (state >= LITERAL_STATES) {
      const predicted = window[at - this.distances[0] - 1];
      for (let place = 7; place >= 0; place--) {
        const expected = (predicted >> place) & 1;
        node = (node << 1) | coder.bit(model + ((1 + expected) << 8) + node);
        if ((node & 1) !== expected) break;
      }
    }
    while (node < 0x100) node = (node << 1) | coder.bit(model + node);
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return node & 0xff;
  }

  /** Gives its length, and puts its distance first. */
  private readMatch(coder: RangeDecoder, positionState: number): number {
    const { state, distances } = this;
    const followsLiteral = state < LITERAL_STATES;
    if (!coder.bit(IS_REPEAT + state)) {
      this.state = followsLiteral ? 7 : 10;
      const length = readLength(coder, MATCH_LENGTH, positionState);
      this.putFirst(readDistance(coder, length), 3);
      return SHORTEST_MATCH + length;
    }
    let age = 0;
    while (age < 3 && coder.bit(IS_OLDER + age * STATES + state)) age++;
    if (age === 0 && !coder.bit(IS_LONG_REPEAT + state * POSITION_STATES + positionState)) {
      this.state = followsLiteral ? 9 : 11;
      return 1;
    }
    this.putFirst(distances[age], age);
    this.state = followsLiteral ? 8 : 11;
    return SHORTEST_MATCH + readLength(coder, REPEAT_LENGTH, positionState);
  }

  private putFirst(distance: number, replaced: number): void {
    for (let age = replaced; age > 0; age--) this.distances[age] = this.distances[age - 1];
    this.distances[0] = distance;
  }
}

const [END, STORED_WITH_RESET, STORED, CODED] = [0, 1, 2, 0x80];
/** From these control bytes on, a coded chunk resets the model, then also its properties, then also the dictionary. */
const [NEW_MODEL, NEW_PROPERTIES, NEW_DICTIONARY] = [0xa0, 0xc0, 0xe0];

export function* unpackLzma2(input: Input, dictionarySize: number): Chunks {
  const fullSize = 1.5 * dictionarySize + 2 * LARGEST_CHUNK;
  let [window, filled] = [new Uint8Array(0), 0];
  function makeRoom(size: number): void {
    if (filled + size <= window.length) return;
    // Positions keep their lowest bits, by which probabilities are chosen.
    const dropped = Math.max(0, filled - dictionarySize) & -POSITION_STATES;
    const history = window.subarray(dropped, filled);
    if (window.length < fullSize) window = new Uint8Array(Math.min(fullSize, 4 * (filled + size)));
    window.set(history);
    filled = history.length;
  }
  function* readSize(): Task<number> {
    const [high, low] = yield* input.take(2);
    return (high << 8) + low + 1;
  }
  for (let model: Model | undefined; ;) {
    const [control] = yield* input.take(1);
    if (control === END) return;
    ensure(control <= STORED || control >= CODED);
    if (control === STORED_WITH_RESET || control >= NEW_DICTIONARY) [model, filled] = [undefined, 0];
    const size = (control >= CODED ? (control & 0x1f) << 16 : 0) + (yield* readSize());
    makeRoom(size);
    if (control < CODED) window.set(yield* input.take(size), filled);
    else {
      const packedSize = yield* readSize();
      if (control >= NEW_PROPERTIES) model = new Model((yield* input.take(1))[0]);
      else if (control >= NEW_MODEL) model &&= new Model(model.properties);
      ensure(model !== undefined);
      model.decode(yield* input.take(packedSize), window, filled, filled + size);
    }
    yield* piecesOf(window.subarray(filled, (filled += size)));
  }
}
