// HyperLogLog++, as Spark's approx_count_distinct has it.
import { boundedCache } from '../bounded-cache.js';
import { plusPlusCalibration } from './calibration.js';

const NEIGHBOURS = 6;

const calibrationFor = boundedCache(4, plusPlusCalibration);

const INVERSES = Float64Array.from({ length: 256 }, (_, rank) => 2 ** -rank);

/** The sum of two to the minus each rank from `least` to `most`. */
export function inverseSumOf(registers: Uint8Array, least = 0, most = 255): number {
  let sum = 0;
  for (let slot = 0; slot < registers.length; slot++)
    if (registers[slot] >= least && registers[slot] <= most) sum += INVERSES[registers[slot]];
  return sum;
}

/** The estimate of the original HyperLogLog paper, from each register's longest run of zeros plus one. */
export function rawEstimate(registers: Uint8Array): number {
  const size = registers.length;
  const alpha = { 16: 0.673, 32: 0.697, 64: 0.709 }[size] ?? 0.7213 / (1 + 1.079 / size);
  return (alpha * size * size) / inverseSumOf(registers);
}

export function emptyRegisters(registers: Uint8Array): number {
  return inverseSumOf(registers, 0, 0);
}

export function mergeRegisters(registers: Uint8Array, other: Uint8Array): Uint8Array {
  const mask = registers.length - 1;
  for (let slot = 0; slot < other.length; slot++)
    registers[slot & mask] = Math.max(registers[slot & mask], other[slot]);
  return registers;
}

/** Notes a 64-bit hash, given as two halves. Its first bits pick the register. */
export function addHash(registers: Uint8Array, high: number, low: number): void {
  const precision = 31 - Math.clz32(registers.length);
  const rest = high << precision;
  const rank = 1 + (rest !== 0 ? Math.clz32(rest) : 32 - precision + Math.clz32(low));
  const slot = high >>> (32 - precision);
  if (rank > registers[slot]) registers[slot] = rank;
}

export function estimateDistinct(registers: Uint8Array): number {
  const size = registers.length;
  const calibration = calibrationFor(Math.log2(size));
  const raw = rawEstimate(registers);
  const linear = size * Math.log(size / emptyRegisters(registers));
  if (linear < Infinity && (linear <= (calibration?.linearLimit ?? 0) || raw <= 2.5 * size)) return Math.round(linear);
  if (!calibration || raw >= 5 * size) return Math.round(raw);
  const nearest = calibration.biases
    .map((bias, index) => ({ bias, distance: Math.abs(calibration.counts[index] + bias - raw) }))
    .sort((left, right) => left.distance - right.distance)
    .slice(0, NEIGHBOURS);
  return Math.round(raw - nearest.reduce((sum, { bias }) => sum + bias, 0) / NEIGHBOURS);
}
