/** A table with linear probing, four times as large. Each slot is a hash and then a value, which is 0 if it is empty. */
export function rehashed(old: Int32Array, slots: Int32Array = new Int32Array(4 * old.length)): Int32Array {
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = old[from] & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
