const [FIRST_FACTOR, SECOND_FACTOR] = [0x87c37b91114253d5n, 0x4cf5ad432745937fn];
const BLOCK = 16;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits));

function avalanche(value: bigint): bigint {
  const once = wrap((value ^ (value >> 33n)) * 0xff51afd7ed558ccdn);
  const twice = wrap((once ^ (once >> 33n)) * 0xc4ceb9fe1a85ec53n);
  return twice ^ (twice >> 33n);
}

const block = new Uint8Array(BLOCK);
const words = new DataView(block.buffer);

/** MurmurHash3's 128-bit form for 64-bit machines, as two unsigned halves. */
export function murmur128(bytes: Uint8Array, seed: bigint): [bigint, bigint] {
  let [first, second] = [seed, seed];
  for (let start = 0; start < bytes.length; start += BLOCK) {
    block.fill(0).set(bytes.subarray(start, start + BLOCK));
    const whole = start + BLOCK <= bytes.length;
    first ^= wrap(rotate(wrap(words.getBigUint64(0, true) * FIRST_FACTOR), 31n) * SECOND_FACTOR);
    if (whole) first = wrap((rotate(first, 27n) + second) * 5n + 0x52dce729n);
    second ^= wrap(rotate(wrap(words.getBigUint64(8, true) * SECOND_FACTOR), 33n) * FIRST_FACTOR);
    if (whole) second = wrap((rotate(second, 31n) + first) * 5n + 0x38495ab5n);
  }
  const length = BigInt(bytes.length);
  first = wrap((first ^ length) + (second ^ length));
  second = avalanche(wrap((second ^ length) + first));
  first = wrap(avalanche(first) + second);
  return [first, wrap(second + first)];
}
