// Seeded choices.
let state = 0;
let serial = 0;

const stir = (bits, factor) => Math.imul(bits ^ (bits >>> 15), factor);

/** Starts the sequence for one query, or with 0 for the tables, so that any query can be made again alone. */
export function reseed(seed, number) {
  state = stir(seed, 0x2545f491) ^ stir(number, 0x632be5ab);
  serial = 0;
}

export function random() {
  state = (state + 0x9e3779b9) | 0;
  return (stir(stir(stir(state, 0x21f0aaad), 0x735a2d97), 1) >>> 0) / 2 ** 32;
}

export const below = (count) => Math.floor(random() * count);
export const chance = (share) => random() < share;
export const pick = (...items) => items[below(items.length)];
export const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
export const freshName = (prefix) => `${prefix}${serial++}`;
