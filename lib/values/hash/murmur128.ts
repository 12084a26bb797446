import { Word, intAt } from './word.js';

const FIRST_FACTOR = new Word().set(0x87c37b91, 0x114253d5);
const SECOND_FACTOR = new Word().set(0x4cf5ad43, 0x2745937f);
const FIRST_MIXER = new Word().set(0xff51afd7, 0xed558ccd);
const SECOND_MIXER = new Word().set(0xc4ceb9fe, 0x1a85ec53);
const FIVE = new Word(0, 5);
const BLOCK = 16;

const scratch = new Word();
const wordAt = (bytes: Uint8Array, at: number): Word => scratch.set(intAt(bytes, at + 4), intAt(bytes, at));
const foldDown = (word: Word): Word => word.xor(scratch.set(0, word.high >>> 1));
/** MurmurHash3's last mixing of a word, which it changes. */
export const avalanche = (word: Word): Word =>
  foldDown(foldDown(foldDown(word).multiply(FIRST_MIXER)).multiply(SECOND_MIXER));

/** MurmurHash3's 128-bit form for 64-bit machines, as two halves. */
export function murmur128(bytes: Uint8Array, seed: number): { readonly first: Word; readonly second: Word } {
  const first = new Word(0, seed);
  const second = new Word(0, seed);
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const whole = at + BLOCK <= bytes.length;
    first.xor(wordAt(bytes, at).multiply(FIRST_FACTOR).rotateLeft(31).multiply(SECOND_FACTOR));
    if (whole) first.rotateLeft(27).add(second).multiply(FIVE).add(scratch.set(0, 0x52dce729));
    second.xor(
      wordAt(bytes, at + 8)
        .multiply(SECOND_FACTOR)
        .rotateLeft(31)
        .rotateLeft(2)
        .multiply(FIRST_FACTOR),
    );
    if (whole) second.rotateLeft(31).add(first).multiply(FIVE).add(scratch.set(0, 0x38495ab5));
  }
  scratch.set(0, bytes.length);
  first.xor(scratch).add(second.xor(scratch));
  avalanche(second.add(first));
  avalanche(first).add(second);
  second.add(first);
  return { first, second };
}
