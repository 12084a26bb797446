import { type Name, partsOf } from './text.js';

const SUGGESTIONS = 5;
const COMPARED_LENGTH = 64;

function spellingDistance(left: string, right: string): number {
  let previous = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const replaced = previous[column - 1] + Number(left[row - 1] !== right[column - 1]);
      current.push(Math.min(replaced, previous[column] + 1, current[column - 1] + 1));
    }
    previous = current;
  }
  return previous[right.length];
}

/** The few names that are spelt most like `name`, best first. */
export function closest(name: Name, candidates: readonly Name[]): Name[] {
  const { length } = partsOf(name);
  const spelling = (own: Name): string => partsOf(own).slice(-length).join('.').toLowerCase().slice(0, COMPARED_LENGTH);
  return candidates
    .map((candidate) => ({ candidate, distance: spellingDistance(spelling(name), spelling(candidate)) }))
    .sort((left, right) => left.distance - right.distance)
    .slice(0, SUGGESTIONS)
    .map(({ candidate }) => candidate);
}
