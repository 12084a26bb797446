// Lays out the chunk that loads at once.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { layerOf } from '../layers.js';
import { withPlainCatalogue } from './plain-catalogue.js';

const STATIC_IMPORT = /^(?:import|export) (?!type )(?:[^;'=]* from )?'(\.[^']*)\.js';/gm;

/** The modules that load with one, by layer and then by folder. */
export function loadedWith(entry) {
  const paths = new Set([resolve(entry)]);
  for (const path of paths)
    for (const [, name] of readFileSync(path, 'utf8').matchAll(STATIC_IMPORT))
      paths.add(resolve(dirname(path), `${name}.ts`));
  return [...paths].sort().sort((left, right) => layerOf(left).rank - layerOf(right).rank);
}

const importOf = (path) => `import ${JSON.stringify(path)};`;

/**
 * An esbuild plugin. esbuild makes a chunk for each set of entries that share a module. If every entry imports the index,
 * all that loads at once is one chunk, which is quicker to load and has no lists of names to pass between its parts. In
 * it, related modules are put side by side, where gzip finds what they have in common.
 */
export function oneFirstChunk(indexPath, atOnce, otherEntries) {
  const index = resolve(indexPath);
  const others = new Set(otherEntries.map((path) => resolve(path)));
  return {
    name: 'one-first-chunk',
    setup(plugin) {
      const ordered = atOnce.filter((path) => path !== index && !others.has(path));
      plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = () => readFileSync(path, 'utf8');
        if (path === index)
          return { contents: ordered.map(importOf).join('') + withPlainCatalogue(source()), loader: 'ts' };
        return others.has(path) ? { contents: source() + importOf(index), loader: 'ts' } : undefined;
      });
      // An entry in the chunk would be laid out first, with all that it imports.
      plugin.onResolve({ filter: /\/functions\/index\.js$/ }, ({ importer }) =>
        importer === index ? { path: resolve('functions/catalogue.ts') } : undefined,
      );
    },
  };
}
