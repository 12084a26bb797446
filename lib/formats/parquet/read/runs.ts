// Reads Parquet's hybrid of repeated and bit-packed runs, which holds levels, booleans and dictionary indexes.
import { viewOf } from '../../../bytes.js';

/** A number this wide lies within four bytes, wherever in the first it starts. So do two, or four, of the next widths. */
const [WIDEST_IN_ONE_WORD, WIDEST_PAIR, WIDEST_FOUR] = [25, 13, 7];
/** Packed numbers are unpacked so many at a time that their bits can be counted in an integer. */
const MOST_AT_ONCE = 2 ** 24;

const outOfRange = (): RangeError => new RangeError('a level or a dictionary index is out of range');
const endsEarly = (): RangeError => new RangeError('a run of values ends too early');

/** The bits that it takes to store the numbers up to one. */
export const widthOf = (greatest: number): number => 32 - Math.clz32(greatest);

/** A number of up to 32 bits that starts some bits after a byte. */
export function numberAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  let at = start + (bit >>> 3);
  let number = bytes[at] >>> (bit & 7);
  for (let taken = 8 - (bit & 7); taken < width; taken += 8) number |= bytes[++at] << taken;
  return width < 32 ? number & ~(-1 << width) : number;
}

// These fill `into` four numbers at a time, from the start of a group of eight or of its second half. Each gives a
// negative number if one of them is above `greatest`. The `| 0` saves V8 a check for overflow.
type Unpacker = (
  view: DataView,
  bit: number,
  start: number,
  width: number,
  greatest: number,
  into: Int32Array,
  from: number,
  to: number,
) => number;

const unpackFours: Unpacker = (view, bit, start, width, greatest, into, from, to) => {
  const mask = ~(-1 << width);
  const [twice, thrice, step] = [width << 1, Math.imul(width, 3), width << 2];
  let room = 0;
  for (let at = from; at < to; at = (at + 4) | 0, bit = (bit + step) | 0) {
    const word = view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7);
    const first = word & mask;
    const second = (word >> width) & mask;
    const third = (word >> twice) & mask;
    const fourth = (word >> thrice) & mask;
    room |= (greatest - first) | (greatest - second) | (greatest - third) | (greatest - fourth);
    into[(at + 3) | 0] = fourth;
    into[at] = first;
    into[(at + 1) | 0] = second;
    into[(at + 2) | 0] = third;
  }
  return room;
};

const unpackPairs: Unpacker = (view, bit, start, width, greatest, into, from, to) => {
  const mask = ~(-1 << width);
  const step = width << 1;
  let room = 0;
  for (let at = from; at < to; at = (at + 4) | 0) {
    const low = view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7);
    bit = (bit + step) | 0;
    const high = view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7);
    bit = (bit + step) | 0;
    const first = low & mask;
    const second = (low >> width) & mask;
    const third = high & mask;
    const fourth = (high >> width) & mask;
    room |= (greatest - first) | (greatest - second) | (greatest - third) | (greatest - fourth);
    into[(at + 3) | 0] = fourth;
    into[at] = first;
    into[(at + 1) | 0] = second;
    into[(at + 2) | 0] = third;
  }
  return room;
};

const unpackSingly: Unpacker = (view, bit, start, width, greatest, into, from, to) => {
  const mask = ~(-1 << width);
  let room = 0;
  for (let at = from; at < to; at = (at + 4) | 0) {
    const first = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const second = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const third = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const fourth = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    room |= (greatest - first) | (greatest - second) | (greatest - third) | (greatest - fourth);
    into[(at + 3) | 0] = fourth;
    into[at] = first;
    into[(at + 1) | 0] = second;
    into[(at + 2) | 0] = third;
  }
  return room;
};

/** Gives the numbers in order, any count at a time, and fails on one above `greatest`. */
export class RunDecoder {
  private readonly view: DataView;
  /** Where the next run starts. */
  private next = 0;
  /** What the current run has yet to give. */
  private left = 0;
  /** The number that it repeats, or -1 if it is packed. */
  private repeated = -1;
  /** A packed run's next number is `bit` bits after `start`, where a group of eight begins. */
  private start = 0;
  private bit = 0;

  /** @param packed The count of the numbers, if they are one packed run without a header. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
    private readonly greatest: number,
    packed?: number,
  ) {
    if (width > 32) throw outOfRange();
    this.view = viewOf(bytes);
    if (packed !== undefined) this.beginPacked(packed);
  }

  /** Fills `into` from `from` up to `to`. */
  read(into: Int32Array, from: number, to: number): void {
    while (from < to) {
      if (this.left === 0) this.beginRun();
      const end = from + Math.min(to - from, this.left, MOST_AT_ONCE);
      const { repeated } = this;
      if (repeated < 0) this.unpack(into, from, end);
      else if (end - from > 32) into.fill(repeated, from, end);
      else for (let at = from; at < end; at++) into[at] = repeated;
      this.advance(end - from);
      from = end;
    }
  }

  /** Of the next `count` numbers, gives only those at the first `picked` of some ascending places. */
  pick(into: Int32Array, count: number, places: Int32Array, picked: number): void {
    const { bytes, view, width, greatest } = this;
    const mask = ~(-1 << width);
    let at = 0;
    for (let from = 0; from < count;) {
      if (this.left === 0) this.beginRun();
      const end = from + Math.min(count - from, this.left, MOST_AT_ONCE);
      const { repeated, start } = this;
      const isRoomy = width <= WIDEST_IN_ONE_WORD && this.next + 4 <= bytes.length;
      for (; at < picked && places[at] < end; at++) {
        const bit = (this.bit + Math.imul(places[at] - from, width)) | 0;
        let number = repeated;
        if (repeated < 0 && isRoomy) number = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
        else if (repeated < 0) number = numberAt(bytes, start, bit, width);
        if (number < 0 || number > greatest) throw outOfRange();
        into[at] = number;
      }
      this.advance(end - from);
      from = end;
    }
  }

  skip(count: number): void {
    while (count > 0) {
      if (this.left === 0) this.beginRun();
      const step = Math.min(count, this.left, MOST_AT_ONCE);
      this.advance(step);
      count -= step;
    }
  }

  /** Passes the next `count` numbers if one run repeats `number` for them all, as in a page with no NULL. */
  skipIfAll(number: number, count: number): boolean {
    if (this.left === 0) this.beginRun();
    if (this.repeated !== number || this.left < count) return false;
    this.left -= count;
    return true;
  }

  private advance(count: number): void {
    this.left -= count;
    if (this.repeated >= 0) return;
    const bit = this.bit + count * this.width;
    const groups = (bit / (8 * this.width)) | 0;
    this.start += groups * this.width;
    this.bit = bit - 8 * groups * this.width;
  }

  private beginRun(): void {
    const { bytes, width } = this;
    if (width === 0) return this.beginRepeated(0, 2 ** 30);
    while (this.left === 0) {
      let header = 0;
      for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
        if (this.next >= bytes.length || shift > 28) throw endsEarly();
        byte = bytes[this.next++];
        header |= (byte & 127) << shift;
      }
      if (header & 1) this.beginPacked(8 * (header >>> 1));
      else {
        const start = this.next;
        if ((this.next += (width + 7) >> 3) > bytes.length) throw endsEarly();
        if (header !== 0) this.beginRepeated(numberAt(bytes, start, 0, width), header >>> 1);
      }
    }
  }

  private beginRepeated(number: number, count: number): void {
    if (number < 0 || number > this.greatest) throw outOfRange();
    this.repeated = number;
    this.left = count;
  }

  /** Some writers leave out the padding of the last group. */
  private beginPacked(count: number): void {
    const { width } = this;
    this.start = this.next;
    this.bit = 0;
    this.repeated = -1;
    this.left = Math.min(count, Math.floor((8 * (this.bytes.length - this.start)) / width));
    this.next = Math.min(this.bytes.length, this.start + Math.ceil(count / 8) * width);
  }

  private unpack(into: Int32Array, from: number, to: number): void {
    const { bytes, width, greatest, start } = this;
    const bitOf = (at: number): number => this.bit + (at - from) * width;
    const first = Math.min(to, from + (-(this.bit / width) & 3));
    const inWords = width > WIDEST_IN_ONE_WORD ? 0 : ((8 * (bytes.length - start - 4) - bitOf(first)) / width) | 0;
    const last = first + (Math.max(0, Math.min(to - first, inWords)) & -4);
    const unpacker =
      width <= WIDEST_FOUR || width === 8 ? unpackFours : width <= WIDEST_PAIR ? unpackPairs : unpackSingly;
    let room = unpacker(this.view, bitOf(first), start, width, greatest, into, first, last);
    for (let at = first > from ? from : last; at < to; at = at + 1 === first ? last : at + 1) {
      into[at] = numberAt(bytes, start, bitOf(at), width);
      room |= into[at] | (greatest - into[at]);
    }
    if (room < 0) throw outOfRange();
  }
}
