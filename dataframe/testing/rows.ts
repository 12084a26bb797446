// Says which rows of two lists have no match.
import { escapeControls } from '../../lib/errors/text.js';
import type { Comparable } from './comparable.js';

export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

const MOST_SHOWN = 20;
const LONGEST_ROW = 1000;

function agree(actual: Comparable, expected: Comparable, { rtol, atol }: Tolerance): boolean {
  const isNear = (number: number, at: number): boolean =>
    Math.abs(actual.numbers[at] - number) <= atol + rtol * Math.abs(number);
  return actual.shape === expected.shape && expected.numbers.every(isNear);
}

function inOrder(a: Comparable, b: Comparable): number {
  if (a.shape !== b.shape) return a.shape < b.shape ? -1 : 1;
  const at = a.numbers.findIndex((number, index) => number !== b.numbers[index]);
  return at < 0 ? 0 : a.numbers[at] - b.numbers[at];
}

function line(mark: string, { text }: Comparable): string {
  return escapeControls(`${mark} ${text.length > LONGEST_ROW ? `${text.slice(0, LONGEST_ROW)}…` : text}`);
}

function abridged(lines: readonly string[]): string[] {
  return [
    ...lines.slice(0, MOST_SHOWN),
    ...(lines.length > MOST_SHOWN ? [`… and ${lines.length - MOST_SHOWN} more`] : []),
  ];
}

export function orderedDifferences(actual: Comparable[], expected: Comparable[], tolerance: Tolerance): string[] {
  const lines: string[] = [];
  for (let at = 0; at < Math.max(actual.length, expected.length); at++) {
    if (actual[at] && expected[at] && agree(actual[at], expected[at], tolerance)) continue;
    if (actual[at]) lines.push(line(`+ row ${at + 1}:`, actual[at]));
    if (expected[at]) lines.push(line(`- row ${at + 1}:`, expected[at]));
  }
  return abridged(lines);
}

/**
 * Both lists are sorted, and each actual row takes the first free expected row that agrees. Numbers that are nearly
 * equal may sort differently on the two sides, so it looks on for as long as the first number is near enough.
 */
export function unorderedDifferences(actual: Comparable[], expected: Comparable[], tolerance: Tolerance): string[] {
  const leading = (row: Comparable): Comparable => ({ ...row, numbers: row.numbers.slice(0, 1) });
  const wanted = expected.toSorted(inOrder);
  const taken = new Set<number>();
  const extra: Comparable[] = [];
  let first = 0;
  for (const row of actual.toSorted(inOrder)) {
    const isCandidate = (at: number): boolean => at < wanted.length && agree(row, leading(wanted[at]), tolerance);
    const isPassed = (at: number): boolean => taken.has(at) || (!isCandidate(at) && inOrder(wanted[at], row) < 0);
    while (first < wanted.length && isPassed(first)) first++;
    let at = first;
    while (isCandidate(at) && (taken.has(at) || !agree(row, wanted[at], tolerance))) at++;
    if (isCandidate(at)) taken.add(at);
    else extra.push(row);
  }
  const missing = wanted.filter((_, at) => !taken.has(at));
  return [...abridged(extra.map((row) => line('+', row))), ...abridged(missing.map((row) => line('-', row)))];
}
