export type VariantPath = readonly (string | number)[];

/** Reads `$` and then steps: `.key`, `['key']` and `[0]`. Gives `undefined` for anything else. */
export function parseVariantPath(text: string): VariantPath | undefined {
  if (!text.startsWith('$')) return undefined;
  const step = /\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]|\[(\d+)\]/y;
  const path: (string | number)[] = [];
  for (step.lastIndex = 1; step.lastIndex < text.length;) {
    const match: readonly (string | undefined)[] | null = step.exec(text);
    if (!match) return undefined;
    path.push(match[1] ?? match[2] ?? match[3] ?? Number(match[4]));
  }
  return path;
}
