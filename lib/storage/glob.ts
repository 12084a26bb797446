// Hadoop's globs: `*`, `?`, `[a-c]`, `[^a]`, `{one,two}` and `\` to escape, with `**` for any depth of folders.
import { invalidArgument } from '../errors/general.js';
import { quoteValue } from '../errors/text.js';
import type { Task } from '../task.js';
import type { Entry, Store } from './store.js';

const MOST_ALTERNATIVES = 10_000;
const WILDCARD = /[*?[{\\]/;

export function isGlob(path: string): boolean {
  return WILDCARD.test(path);
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(1, path.lastIndexOf('/')));
}

export function isPartition(name: string): boolean {
  return name.indexOf('=') > 0;
}

/** Files such as `_SUCCESS` and `.DS_Store`, which hold no data. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !name.includes('=')) || name.endsWith('._COPYING_');
}

function alternativesOf(glob: string): string[] {
  const [pending, plain] = [[glob], new Set<string>()];
  for (let next = pending.pop(), steps = 0; next !== undefined; next = pending.pop()) {
    if (++steps > MOST_ALTERNATIVES) throw invalidArgument(`The glob ${quoteValue(glob)} has too many alternatives.`);
    const group = /(?<!\\)\{([^{}]*)\}/.exec(next);
    if (!group) plain.add(next);
    else {
      const [before, after] = [next.slice(0, group.index), next.slice(group.index + group[0].length)];
      for (const choice of group[1].split(',').reverse()) pending.push(before + choice + after);
    }
  }
  return [...plain];
}

type Step = '*' | ((character: string) => boolean);

function stepOf(token: string): Step {
  if (token === '*') return token;
  if (token === '?') return () => true;
  if (token.length < 3 || !token.startsWith('[')) return (character) => character === token.replace(/^\\(?=.)/s, '');
  const negated = /^\[[!^]/.test(token);
  const ranges = [...token.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return (character) => negated !== ranges.some(([, low, high = low]) => character >= low && character <= high);
}

/** It only ever goes back to the last `*`, so that no pattern takes exponential time. */
function matches(steps: readonly Step[], characters: readonly string[]): boolean {
  let [step, star, resume] = [0, -1, 0];
  for (let at = 0; at < characters.length;) {
    const test = steps.at(step);
    if (test === '*') [star, resume] = [step++, at];
    else if (test?.(characters[at])) [step, at] = [step + 1, at + 1];
    else if (star < 0) return false;
    else [step, at] = [star + 1, ++resume];
  }
  return steps.slice(step).every((rest) => rest === '*');
}

export function nameMatcher(glob: string): (name: string) => boolean {
  const patterns = alternativesOf(glob).map((plain) => plain.match(/\\.|\[[^\]]+\]|./gsu)?.map(stepOf) ?? []);
  return (name) => patterns.some((steps) => matches(steps, [...name]));
}

/** What has been reached of a glob. A part with no wildcard is taken on trust until the last. */
type Reached = Entry | { readonly path: string; readonly isFolder?: undefined };

function* foldersBelow(store: Store, folder: Reached, found: Reached[] = []): Task<Reached[]> {
  found.push(folder);
  for (const entry of yield* store.list(folder.path, { isWanted: (name) => !isHidden(name) }))
    if (entry.isFolder) yield* foldersBelow(store, entry, found);
  return found;
}

function* matchesIn(store: Store, folder: Reached, part: string, isLast: boolean): Task<Reached[]> {
  if (folder.isFolder === false) return [];
  if (part === '**') return isLast ? yield* store.walk(folder.path) : yield* foldersBelow(store, folder);
  const path = childOf(folder.path, part);
  if (!isGlob(part)) {
    const status = isLast ? yield* store.status(path) : {};
    return status ? [{ ...status, path }] : [];
  }
  const matcher = nameMatcher(part);
  const entries = yield* store.list(folder.path, {
    prefix: part.split(WILDCARD, 1)[0],
    isWanted: (name) => name === part || (!isHidden(name) && matcher(name)),
  });
  const literal = entries.find((entry) => entry.path === path);
  return literal ? [literal] : entries;
}

/** What exists and matches an absolute glob. */
export function* expandGlob(store: Store, glob: string): Task<Entry[]> {
  const found = new Map<string, Entry>();
  for (const plain of alternativesOf(glob)) {
    const [root] = /^(\w+:\/\/)?[^/]*/.exec(plain) ?? [''];
    const parts = plain.slice(root.length + 1).split('/');
    let reached: Reached[] = [{ path: `${root}/` }];
    for (const [index, part] of parts.entries()) {
      const next: Reached[][] = [];
      for (const folder of reached) next.push(yield* matchesIn(store, folder, part, index === parts.length - 1));
      reached = next.flat();
    }
    for (const entry of reached) found.set(entry.path, entry as Entry);
  }
  return [...found.values()];
}
