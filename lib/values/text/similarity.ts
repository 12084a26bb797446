import { widthAt } from './code-points.js';

function codePointsOf(text: string): number[] {
  const codes: number[] = [];
  for (let at = 0; at < text.length; at += widthAt(text, at)) codes.push(text.codePointAt(at) as number);
  return codes;
}

/** The Levenshtein distance, or -1 if it is above `limit`. */
export function editDistance(leftText: string, rightText: string, limit = leftText.length + rightText.length): number {
  const left = codePointsOf(leftText);
  const right = codePointsOf(rightText);
  if (Math.abs(left.length - right.length) > limit) return -1;
  const costs: number[] = [];
  for (let column = 0; column <= right.length; column++) costs.push(column);
  for (let row = 1; row <= left.length; row++) {
    // Cells further than the limit from the diagonal cannot lie on a path within it.
    const first = Math.max(1, row - limit);
    const last = row + Math.min(right.length - row, limit);
    let diagonal = costs[first - 1];
    costs[first - 1] = row;
    for (let column = first; column <= last; column++) {
      const replaced = diagonal + (left[row - 1] === right[column - 1] ? 0 : 1);
      diagonal = costs[column];
      costs[column] = Math.min(replaced, diagonal + 1, costs[column - 1] + 1);
    }
  }
  return costs[right.length] > limit ? -1 : costs[right.length];
}

const LONGEST_PREFIX = 4;
const PREFIX_WEIGHT = 0.1;

/** The Jaro-Winkler similarity, over UTF-16 units as in Spark. */
export function jaroWinkler(left: string, right: string): number {
  if (left === right) return 1;
  const [short, long] = left.length > right.length ? [right, left] : [left, right];
  const reach = Math.max(0, (long.length >> 1) - 1);
  const taken = new Uint8Array(long.length);
  const matched: string[] = [];
  for (let at = 0; at < short.length; at++) {
    let other = long.indexOf(short[at], at - reach);
    while (other >= 0 && taken[other]) other = long.indexOf(short[at], other + 1);
    if (other < 0 || other > at + reach) continue;
    taken[other] = 1;
    matched.push(short[at]);
  }
  const count = matched.length;
  if (count === 0) return 0;
  let [displaced, prefix] = [0, 0];
  for (let at = 0, next = 0; at < long.length; at++) if (taken[at] && long[at] !== matched[next++]) displaced++;
  while (prefix < LONGEST_PREFIX && left[prefix] === right[prefix]) prefix++;
  const jaro = (count / left.length + count / right.length + (count - displaced / 2) / count) / 3;
  return jaro + PREFIX_WEIGHT * prefix * (1 - jaro);
}

/** For A to Z. A vowel (0) separates equal codes, and H and W (-) do not. */
const SOUNDEX_CODES = '0123012-02245501262301-202';
const soundOf = (text: string, at: number): string | undefined => SOUNDEX_CODES[(text.charCodeAt(at) | 32) - 97];

export function soundexCode(text: string): string {
  let previous = soundOf(text, 0);
  if (previous === undefined) return text;
  let code = text[0].toUpperCase();
  for (let at = 1; at < text.length && code.length < 4; at++) {
    const sound = soundOf(text, at) ?? '0';
    if (sound === '-') continue;
    if (sound !== '0' && sound !== previous) code += sound;
    previous = sound;
  }
  return code.padEnd(4, '0');
}
