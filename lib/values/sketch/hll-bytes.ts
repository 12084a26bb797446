// The stored form of a DataSketches HLL sketch. All three register widths are read, and the widest is written.
import { invalidSketch } from '../../errors/aggregates.js';
import { HllSketch, LIST_CAPACITY, SLOT_BITS } from './hll-sketch.js';
import { emptyRegisters, inverseSumOf } from './hyper-log-log.js';

const [VERSION, FAMILY] = [1, 7];
const [LIST, SET, REGISTERS] = [0, 1, 2];
const HEADER_WORDS = [2, 3, 10];
const [FOUR_BITS, SIX_BITS, EIGHT_BITS] = [0, 1, 2];
const [EMPTY, COMPACT, OUT_OF_ORDER] = [4, 8, 16];
const AT = {
  logSize: 3,
  logTable: 4,
  flags: 5,
  listCount: 6,
  floor: 6,
  mode: 7,
  setCount: 8,
  running: 8,
  exceptions: 36,
};

export const isLogSize = (logSize: number): boolean => logSize >= 4 && logSize <= 21;

/** Coupons in the open-addressed table that the format stores. */
function couponTable(coupons: ReadonlySet<number>, logTable: number): Int32Array {
  const table = new Int32Array(2 ** logTable);
  const mask = table.length - 1;
  for (const coupon of coupons) {
    const stride = ((coupon & (2 ** SLOT_BITS - 1)) >>> logTable) | 1;
    let slot = coupon & mask;
    while (table[slot] !== 0) slot = (slot + stride) & mask;
    table[slot] = coupon;
  }
  return table;
}

export function sketchBytes({ logSize, coupons, registers, running }: HllSketch): Uint8Array {
  const mode = registers ? REGISTERS : coupons.size < LIST_CAPACITY ? LIST : SET;
  const logTable = [3, Math.max(5, Math.ceil(Math.log2((4 * coupons.size) / 3))), 0][mode];
  const start = 4 * HEADER_WORDS[mode];
  const bytes = new Uint8Array(start + (registers?.length ?? 4 * 2 ** logTable));
  const view = new DataView(bytes.buffer);
  const flags = registers ? (running === undefined ? OUT_OF_ORDER : 0) : coupons.size === 0 ? EMPTY : 0;
  bytes.set([
    HEADER_WORDS[mode],
    VERSION,
    FAMILY,
    logSize,
    logTable,
    flags,
    mode === LIST ? coupons.size : 0,
    (EIGHT_BITS << 2) | mode,
  ]);
  if (registers) {
    [running ?? 0, inverseSumOf(registers, 0, 31), inverseSumOf(registers, 32)].forEach((value, index) =>
      view.setFloat64(AT.running + 8 * index, value, true),
    );
    view.setInt32(AT.exceptions - 4, emptyRegisters(registers), true);
    bytes.set(registers, start);
  } else {
    if (mode === SET) view.setInt32(AT.setCount, coupons.size, true);
    (mode === SET ? couponTable(coupons, logTable) : [...coupons]).forEach((coupon, index) =>
      view.setInt32(start + 4 * index, coupon, true),
    );
  }
  return bytes;
}

export function readSketch(bytes: Uint8Array): HllSketch {
  const mode = bytes[AT.mode] & 3;
  const start = 4 * HEADER_WORDS[mode];
  const wellFormed =
    bytes[0] === HEADER_WORDS[mode] && bytes[1] === VERSION && bytes[2] === FAMILY && isLogSize(bytes[AT.logSize]);
  if (!wellFormed || bytes.length < start) throw invalidSketch();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const sketch = new HllSketch(bytes[AT.logSize]);
  const couponsAt = (offset: number, count: number): number[] => {
    const slots = count > 0 && !(bytes[AT.flags] & COMPACT) ? 2 ** bytes[AT.logTable] : count;
    if (slots < 0 || offset + 4 * slots > bytes.length) throw invalidSketch();
    const coupons: number[] = [];
    for (let at = offset; at < offset + 4 * slots; at += 4)
      if (view.getInt32(at) !== 0) coupons.push(view.getInt32(at, true));
    return coupons;
  };
  if (mode !== REGISTERS) {
    for (const coupon of couponsAt(start, mode === LIST ? bytes[AT.listCount] : view.getInt32(AT.setCount, true)))
      sketch.addCoupon(coupon);
    return sketch;
  }
  const width = bytes[AT.mode] >> 2;
  const bits = width === FOUR_BITS ? 4 : width === SIX_BITS ? 6 : 8;
  const size = 2 ** sketch.logSize;
  const end = start + (size * bits) / 8;
  if (width > EIGHT_BITS || end > bytes.length) throw invalidSketch();
  // Four bits hold a rank's distance from the lowest one, and the ranks that do not fit follow as coupons.
  const floor = width === FOUR_BITS ? bytes[AT.floor] : 0;
  const registers = new Uint8Array(size);
  for (let slot = 0; slot < size; slot++) {
    const at = start + ((slot * bits) >> 3);
    const pair = bytes[at] | (at + 1 < end ? bytes[at + 1] << 8 : 0);
    registers[slot] = floor + ((pair >> ((slot * bits) & 7)) & ((1 << bits) - 1));
  }

  for (const coupon of width === FOUR_BITS ? couponsAt(end, view.getInt32(AT.exceptions, true)) : []) {
    registers[coupon & (size - 1)] = coupon >>> SLOT_BITS;
  }
  sketch.adopt(registers, bytes[AT.flags] & OUT_OF_ORDER ? undefined : view.getFloat64(AT.running, true));
  return sketch;
}
