// The HLL sketch of Apache DataSketches: a set of short hashes ("coupons") while it is small, then registers.
import { boundedCache } from '../bounded-cache.js';
import { murmur128 } from '../hash/murmur128.js';
import { dataSketchesCalibration } from './calibration.js';
import { emptyRegisters, inverseSumOf, mergeRegisters, rawEstimate } from './hyper-log-log.js';

export const SLOT_BITS = 26;
export const LIST_CAPACITY = 8;
const HASH_SEED = 9001;

const calibrationFor = boundedCache(4, dataSketchesCalibration);

export class HllSketch {
  /** Each has a register's number in its low bits, and a rank above them. */
  coupons = new Set<number>();
  registers?: Uint8Array;
  /** The running estimate, which beats any made from the registers but does not survive a union of two sets of them. */
  running?: number;
  private inverseSum = 0;

  constructor(public logSize: number) {}

  add(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const { first, second } = murmur128(bytes, HASH_SEED);
    const zeros = second.high === 0 ? 32 + Math.clz32(second.low) : Math.clz32(second.high);
    this.addCoupon(((Math.min(zeros, 62) + 1) << SLOT_BITS) | (first.low & (2 ** SLOT_BITS - 1)));
  }

  addCoupon(coupon: number): void {
    const { registers, coupons, logSize } = this;
    if (!registers) {
      coupons.add(coupon);
      if (logSize < 8 ? coupons.size >= LIST_CAPACITY : 4 * coupons.size > 3 * 2 ** (logSize - 3)) this.promote();
      return;
    }
    const [slot, rank] = [coupon & (registers.length - 1), coupon >>> SLOT_BITS];
    if (rank <= registers[slot]) return;
    if (this.running !== undefined) this.running += registers.length / this.inverseSum;
    this.inverseSum += 2 ** -rank - 2 ** -registers[slot];
    registers[slot] = rank;
  }

  /** Takes over registers, folded if there are more of them than this sketch has room for. */
  adopt(registers: Uint8Array, running: number | undefined): void {
    this.logSize = Math.min(this.logSize, Math.log2(registers.length));
    this.registers = mergeRegisters(new Uint8Array(2 ** this.logSize), registers);
    this.inverseSum = inverseSumOf(this.registers);
    this.running = running;
    this.coupons = new Set();
  }

  unite(other: HllSketch): this {
    const { registers } = this;
    const coupons = other.registers ? this.coupons : other.coupons;
    if (other.registers) this.adopt(other.registers, registers ? undefined : other.running);
    if (other.registers && registers && this.registers) mergeRegisters(this.registers, registers);
    for (const coupon of coupons) this.addCoupon(coupon);
    return this;
  }

  estimate(): number {
    if (this.registers) return this.running ?? estimateFrom(this.registers);
    // Two values share a coupon with a chance of 1 in 3 × 2^26.
    const count = this.coupons.size;
    return count + (count * (count - 1)) / (6 * 2 ** SLOT_BITS);
  }

  private promote(): void {
    const [{ coupons }, estimate] = [this, this.estimate()];
    this.adopt(new Uint8Array(2 ** this.logSize), undefined);
    for (const coupon of coupons) this.addCoupon(coupon);
    this.running = estimate;
  }
}

/** The true count whose mean raw estimate is `raw`, by cubic interpolation between the measured ones. */
function unbiased(raw: number, logSize: number): number {
  const { rawEstimates, spacing } = calibrationFor(logSize);
  const last = rawEstimates.length - 1;
  if (raw > rawEstimates[last]) return (raw * spacing * last) / rawEstimates[last];
  const first = Math.max(0, Math.min(rawEstimates.findLastIndex((measured) => measured <= raw) - 1, last - 3));
  const points = rawEstimates.slice(first, first + 4);
  const weightOf = (point: number): number =>
    points.reduce((weight, other) => (other === point ? weight : (weight * (raw - other)) / (point - other)), 1);
  return points.reduce((sum, point, index) => sum + (first + index) * spacing * weightOf(point), 0);
}

function estimateFrom(registers: Uint8Array): number {
  const size = registers.length;
  const adjusted = unbiased(rawEstimate(registers), Math.log2(size));
  if (adjusted > 3 * size) return adjusted;
  // While few registers are hit, their number is the better guide.
  const empty = emptyRegisters(registers);
  let linear = empty === 0 ? size * Math.log(2 * size) : 0;
  for (let free = size; empty > 0 && free > empty; free--) linear += size / free;
  const crossover = { 16: 0.718, 32: 0.672 }[size] ?? 0.64;
  return (adjusted + linear) / 2 > crossover * size ? adjusted : linear;
}
