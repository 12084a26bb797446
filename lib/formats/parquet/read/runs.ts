// Reads Parquet's hybrid of repeated and bit-packed runs, which holds levels, booleans and dictionary indexes.
import { viewOf } from '../../../bytes.js';

/** A number this wide lies within four bytes, wherever in the first it starts. So do two, or four, of the next widths. */
const [WIDEST_IN_ONE_WORD, WIDEST_PAIR, WIDEST_FOUR] = [25, 13, 7];
/** Packed numbers are unpacked so many at a time that their bits can be counted in an integer. */
const MOST_AT_ONCE = 2 ** 24;
const BITS_AT_ONCE = 16;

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

/** For each four bits: a byte for each, which is 1 if the bit is 0. */
const ZEROS_OF_NIBBLE = Int32Array.from({ length: 16 }, (_, bits) => Math.imul(~bits & 15, 0x00204081) & 0x01010101);

/** The sum of a word's bytes, which are small. */
export const sumOfBytes = (word: number): number => Math.imul(word, 0x01010101) >>> 24;

/** Gives the numbers in order, any count at a time, and fails on one above `greatest`. */
export class RunDecoder {
  private readonly view: DataView;
  private readonly unpacker: Unpacker;
  /** Where the next run starts. */
  private next = 0;
  /** What the current run has yet to give. */
  private left = 0;
  /** The number that it repeats, or -1 if it is packed. */
  private repeated = -1;
  /** A packed run's next number is the one at `index` from `start`, where a group of eight begins. */
  private start = 0;
  private index = 0;
  /** Whether each of its numbers can be read as part of one word. */
  private isInWords = false;

  /** @param packed The count of the numbers, if they are one packed run without a header. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly width: number,
    private readonly greatest: number,
    packed?: number,
  ) {
    if (width > 32) throw outOfRange();
    this.view = viewOf(bytes);
    this.unpacker =
      width <= WIDEST_FOUR || width === 8 ? unpackFours : width <= WIDEST_PAIR ? unpackPairs : unpackSingly;
    if (packed !== undefined) this.beginPacked(packed);
  }

  /** Fills `into` from `from` up to `to`. */
  read(into: Int32Array, from: number, to: number): void {
    while (from < to) {
      if (this.left === 0) from = this.readShortRuns(into, from, to);
      const end = from + this.available(to - from);
      const { repeated } = this;
      if (repeated < 0) this.unpack(into, from, end);
      else if (end - from > 32) into.fill(repeated, from, end);
      else for (let at = from; at < end; at++) into[at] = repeated;
      this.advance(end - from);
      from = end;
    }
  }

  /** For numbers of one bit: marks those of the next that are 0, in bytes that all start as 0. Tells how many are. */
  markZeros(marks: Uint8Array): number {
    const { bytes } = this;
    const words = viewOf(marks);
    let zeros = 0;
    for (let at = 0; at < marks.length;) {
      const count = this.available(marks.length - at);
      const { repeated, start } = this;
      const end = at + count;
      if (repeated === 0) {
        marks.fill(1, at, end);
        zeros += count;
      }
      for (let { index } = this; repeated < 0 && at < end;) {
        const bits = bytes[start + (index >> 3)] >> (index & 7);
        if ((index & 7) === 0 && at + 8 <= end) {
          const low = ZEROS_OF_NIBBLE[bits & 15];
          const high = ZEROS_OF_NIBBLE[bits >> 4];
          words.setInt32(at, low, true);
          words.setInt32(at + 4, high, true);
          zeros += sumOfBytes(low + high);
          at += 8;
          index += 8;
        } else {
          zeros += marks[at++] = ~bits & 1;
          index++;
        }
      }
      this.advance(count);
      at = end;
    }
    return zeros;
  }

  /** For numbers of one bit: packs the next `count` into words, from their low bits up. */
  readBits(words: Int32Array, count: number): void {
    const { bytes, view } = this;
    let word = 0;
    for (let at = 0; at < count;) {
      const length = this.available(count - at);
      const { repeated, start, isInWords } = this;
      for (let index = this.index, end = at + length; at < end;) {
        const taken = Math.min(end - at, 32 - (at & 31), BITS_AT_ONCE);
        let bits = -repeated | 0;
        if (repeated < 0 && isInWords) bits = view.getInt32(start + (index >> 3), true) >> (index & 7);
        else if (repeated < 0) bits = numberAt(bytes, start, index, taken);
        word |= (bits & ~(-1 << taken)) << at;
        words[at >> 5] = word;
        at += taken;
        index += taken;
        if ((at & 31) === 0) word = 0;
      }
      this.advance(length);
    }
  }

  /** Of the next `count` numbers, gives only those at the first `picked` of some ascending places. */
  pick(into: Int32Array, count: number, places: Int32Array, picked: number): void {
    const { bytes, view, width, greatest } = this;
    const mask = ~(-1 << width);
    let at = 0;
    for (let from = 0; from < count;) {
      const end = from + this.available(count - from);
      const { repeated, start, isInWords } = this;
      const shift = this.index - from;
      for (; at < picked && places[at] < end; at++) {
        const bit = Math.imul(places[at] + shift, width);
        let number = repeated;
        if (repeated < 0 && isInWords) number = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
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
      const step = this.available(count);
      this.advance(step);
      count -= step;
    }
  }

  /** Passes the next `count` numbers if one run repeats `number` for them all, as in a page with no NULL. */
  skipIfAll(number: number, count: number): boolean {
    if (this.available(count) < count || this.repeated !== number) return false;
    this.advance(count);
    return true;
  }

  /** How many of `most` numbers one run can give at once. */
  private available(most: number): number {
    while (this.left === 0) this.beginRun();
    return Math.min(most, this.left, MOST_AT_ONCE);
  }

  private advance(count: number): void {
    this.left -= count;
    this.index += count;
    if (this.index < MOST_AT_ONCE) return;
    this.start += (this.index >> 3) * this.width;
    this.index &= 7;
  }

  /** Sorted or clustered values come in many short repeats. Reads those that come next and fit, and tells how far. */
  private readShortRuns(into: Int32Array, from: number, to: number): number {
    const { view, width, greatest } = this;
    if (width === 0 || width > 24) return from;
    const size = 1 + ((width + 7) >> 3);
    const mask = ~(-1 << width);
    const last = view.byteLength - 4;
    let { next } = this;
    for (; next <= last; next = (next + size) | 0) {
      const word = view.getInt32(next, true);
      const end = (from + ((word & 127) >> 1)) | 0;
      const number = (word >> 8) & mask;
      // The filling goes up to three slots past a run's end.
      if ((word & 129) !== 0 || end + 3 > to || number > greatest) break;
      for (; from < end; from = (from + 4) | 0)
        into[from] = into[(from + 1) | 0] = into[(from + 2) | 0] = into[(from + 3) | 0] = number;
      from = end;
    }
    this.next = next;
    return from;
  }

  private beginRun(): void {
    const { bytes, width } = this;
    if (width === 0) return this.beginRepeated(0, MOST_AT_ONCE);
    let header = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      if (this.next >= bytes.length || shift > 28) throw endsEarly();
      byte = bytes[this.next++];
      header |= (byte & 127) << shift;
    }
    if (header & 1) return this.beginPacked(8 * (header >>> 1));
    const start = this.next;
    if ((this.next += (width + 7) >> 3) > bytes.length) throw endsEarly();
    if (header !== 0) this.beginRepeated(numberAt(bytes, start, 0, width), header >>> 1);
  }

  private beginRepeated(number: number, count: number): void {
    if (number < 0 || number > this.greatest) throw outOfRange();
    this.repeated = number;
    this.left = count;
  }

  private beginPacked(count: number): void {
    const { width, bytes, next: start } = this;
    const end = start + Math.ceil(count / 8) * width;
    this.start = start;
    this.index = 0;
    this.repeated = -1;
    // Some writers leave out the padding of the last group.
    this.left = end <= bytes.length ? count : Math.min(count, Math.floor((8 * (bytes.length - start)) / width));
    this.next = Math.min(bytes.length, end);
    this.isInWords = width <= WIDEST_IN_ONE_WORD && end + 4 <= bytes.length;
  }

  private unpack(into: Int32Array, from: number, to: number): void {
    const { bytes, width, greatest, start, index } = this;
    const first = Math.min(to, from + (-index & 3));
    const bit = Math.imul(index + first - from, width);
    let inWords = to - first;
    if (!this.isInWords) {
      const room = width > WIDEST_IN_ONE_WORD ? 0 : Math.floor((8 * (bytes.length - start - 4) - bit) / width);
      inWords = Math.max(0, Math.min(inWords, room));
    }
    const last = first + (inWords & -4);
    if (this.unpacker(this.view, bit, start, width, greatest, into, first, last) < 0) throw outOfRange();
    if (from < first) this.unpackSlowly(into, from, first, index);
    if (last < to) this.unpackSlowly(into, last, to, index + last - from);
  }

  private unpackSlowly(into: Int32Array, from: number, to: number, index: number): void {
    for (let at = from; at < to; at++, index++) {
      into[at] = numberAt(this.bytes, this.start, index * this.width, this.width);
      if (into[at] < 0 || into[at] > this.greatest) throw outOfRange();
    }
  }
}
