// The inner loops of a radix sort, over `digits[start..end]`. A digit's bucket is `(digit - least) >>> shift`.

/** Adds each bucket's size to its slot in `places`. */
export function countBuckets(
  digits: Int32Array,
  start: number,
  end: number,
  least: number,
  shift: number,
  places: Int32Array,
): void {
  let at = start;
  for (; ((end - at) & 3) !== 0; at++) places[(digits[at] - least) >>> shift]++;
  for (; at < end; at += 4) {
    const a = (digits[at] - least) >>> shift;
    const b = (digits[at + 1] - least) >>> shift;
    const c = (digits[at + 2] - least) >>> shift;
    places[(digits[at + 3] - least) >>> shift]++;
    places[a]++;
    places[b]++;
    places[c]++;
  }
}

/** Turns the sizes in `places` into where each bucket starts, and gives the size of the fullest. */
export function placeBuckets(places: Int32Array, buckets: number, start: number): number {
  let fullest = 0;
  for (let bucket = 0, next = start; bucket < buckets; bucket++) {
    const count = places[bucket];
    places[bucket] = next;
    next = (next + count) | 0;
    if (count > fullest) fullest = count;
  }
  return fullest;
}

/** Moves digits and rows to their buckets, by way of the arrays' second halves. `places` is left at the buckets' ends. */
export function distribute(
  digits: Int32Array,
  rows: Int32Array,
  start: number,
  end: number,
  least: number,
  shift: number,
  places: Int32Array,
): void {
  let at = digits.length >> 1;
  const stop = at + end - start;
  digits.copyWithin(at, start, end);
  rows.copyWithin(at, start, end);
  if ((end - start) % 2 === 1) {
    const place = places[(digits[at] - least) >>> shift]++;
    digits[place] = digits[at];
    rows[place] = rows[at++];
  }
  for (; at < stop; at += 2) {
    const first = digits[at];
    const second = digits[at + 1];
    const firstRow = rows[at];
    const secondRow = rows[at + 1];
    const firstPlace = places[(first - least) >>> shift]++;
    const secondPlace = places[(second - least) >>> shift]++;
    digits[firstPlace] = first;
    rows[firstPlace] = firstRow;
    digits[secondPlace] = second;
    rows[secondPlace] = secondRow;
  }
}
