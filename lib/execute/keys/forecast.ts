// Guesses how many keys are coming, so that large tables grow in a few leaps. Each growth copies and rehashes.

/** Smaller tables are cheap to grow by doubling. */
export const FEWEST_FORECAST = 2 ** 9;
/** New keys may stop coming at any time, so a guess is trusted only this far. */
const LONGEST_LEAP = 8;
export const CHEAP_ROOM = 2 ** 17;
const MOST_ROWS = 2 ** 31;

/**
 * The number of keys to make room for next. The leaps end at the number that there would be if `share` of the rows
 * that are left had a new key.
 */
export function nextRoom(keys: number, share: number, rowsLeft: number): number {
  let room = keys + share * Math.min(Math.max(rowsLeft, 0), MOST_ROWS);
  while (room > Math.max(keys * LONGEST_LEAP, CHEAP_ROOM)) room /= LONGEST_LEAP;
  return Math.ceil(room);
}
