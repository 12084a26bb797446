// Writes Parquet's hybrid of repeated and bit-packed runs.

/** A packed run's header is kept to one byte. */
const MOST_GROUPS = 63;
/** A shorter repeat takes less room packed, or is not worth a run's cost to the reader. */
const LEAST_REPEATED_BITS = 64;

function writeRepeated(number: number, count: number, width: number, output: Uint8Array, at: number): number {
  let header = 2 * count;
  for (; header >= 128; header >>>= 7) output[at++] = header | 128;
  output[at++] = header;
  for (let shift = 0; shift < width; shift += 8) output[at++] = number >>> shift;
  return at;
}

export function repeatedRun(number: number, count: number, width: number): Uint8Array {
  const output = new Uint8Array(16);
  return output.subarray(0, writeRepeated(number, count, width, output, 0));
}

/** Packs numbers of up to 24 bits from the lowest bit on, and pads the last byte. Tells where they end. */
export function packBits(
  numbers: Int32Array,
  from: number,
  to: number,
  width: number,
  output: Uint8Array,
  at: number,
): number {
  let pending = 0;
  let bits = 0;
  for (let index = from; index < to; index++) {
    pending |= numbers[index] << bits;
    for (bits += width; bits >= 8; bits -= 8, pending >>>= 8) output[at++] = pending;
  }
  if (bits > 0) output[at++] = pending;
  return at;
}

function repeatsFrom(numbers: Int32Array, start: number, most: number): number {
  const last = Math.min(numbers.length, start + most);
  let end = start + 1;
  while (end < last && numbers[end] === numbers[start]) end++;
  return end - start;
}

export function encodeRuns(numbers: Int32Array, width: number): Uint8Array {
  const { length } = numbers;
  const output = new Uint8Array(Math.ceil(length / 8) * (width + 1) + 16);
  const least = Math.max(8, Math.ceil(LEAST_REPEATED_BITS / width));
  let at = 0;
  for (let start = 0; start < length;) {
    let groups = 0;
    while (
      groups < MOST_GROUPS &&
      start + 8 * groups < length &&
      repeatsFrom(numbers, start + 8 * groups, least) < least
    )
      groups++;
    if (groups === 0) {
      const count = repeatsFrom(numbers, start, length);
      at = writeRepeated(numbers[start], count, width, output, at);
      start += count;
    } else {
      output[at++] = 2 * groups + 1;
      packBits(numbers, start, Math.min(length, start + 8 * groups), width, output, at);
      at += groups * width;
      start += 8 * groups;
    }
  }
  return output.subarray(0, at);
}
