// What a page that imports the whole package downloads: split and minified by esbuild.
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const { metafile, outputFiles } = await build({
  entryPoints: ['dist/index.js'],
  outdir: 'bundle',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  metafile: true,
  write: false,
  // The checkout's tsconfig.json leads `#platform` to the source for Node. An installed package has none.
  tsconfigRaw: {},
});
export const { outputs } = metafile;

export function loadedWith(path) {
  const paths = new Set([path]);
  for (const each of paths)
    for (const { kind, path: imported } of outputs[each].imports) if (kind === 'import-statement') paths.add(imported);
  return [...paths];
}

export const contentOf = (path) => outputFiles.find((file) => file.path === resolve(path)).contents;

export const gzippedKilobytes = (paths) =>
  paths.reduce((sum, path) => sum + gzipSync(contentOf(path), { level: 9 }).length, 0) / 1000;

export const firstLoad = loadedWith('bundle/index.js');
