// Hadoop's globs: `*`, `?`, `[a-c]`, `[^a]`, `{one,two}` and `\` to escape, with `**` for any depth of folders.
import { invalidArgument } from '../errors/general.js';
import { quoteValue } from '../errors/text.js';
import type { FileSystem } from '../platform/platform.js';

const MOST_ALTERNATIVES = 10_000;

export function isGlob(path: string): boolean {
  return /[*?[{\\]/.test(path);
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

/** The paths that exist and match an absolute glob. */
export function expandGlob(files: FileSystem, glob: string): string[] {
  const inside = (folder: string, test: (name: string) => boolean): string[] =>
    (files.status(folder)?.isFolder ? files.list(folder) : [])
      .filter((name) => !isHidden(name) && test(name))
      .map((name) => childOf(folder, name));
  const below = (path: string): string[] => [path, ...inside(path, () => true).flatMap(below)];
  const found = alternativesOf(glob).flatMap((plain) => {
    const [root, ...parts] = plain.split('/');
    let paths = [`${root}/`];
    for (const [index, part] of parts.entries()) {
      const matcher = nameMatcher(part);
      paths = paths.flatMap((path) => {
        if (part === '**') return below(path).filter((at) => files.status(at)?.isFolder === index < parts.length - 1);
        const literal = childOf(path, part);
        return files.status(literal) ? [literal] : isGlob(part) ? inside(path, matcher) : [];
      });
    }
    return paths;
  });
  return [...new Set(found)];
}
