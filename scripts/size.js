// Prints what a page that imports the whole package downloads: minified by esbuild, and gzipped.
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
const { outputs } = metafile;

function loadedWith(path) {
  const paths = new Set([path]);
  for (const each of paths)
    for (const { kind, path: imported } of outputs[each].imports) if (kind === 'import-statement') paths.add(imported);
  return [...paths];
}

function printSize(name, paths) {
  const files = paths.map((path) => outputFiles.find((file) => file.path.replaceAll('\\', '/').endsWith(path)));
  const bytes = files.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
  console.log(`${(bytes / 1000).toFixed(0).padStart(5)} kB  ${name}`);
}

const first = loadedWith('bundle/index.js');
printSize('flintframe, at once', first);
const lazy = Object.entries(outputs).filter(([path, { entryPoint }]) => entryPoint && !first.includes(path));
const packageOf = ([, { entryPoint }]) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(entryPoint)?.[1] ?? entryPoint;
for (const name of new Set(lazy.map(packageOf).sort())) {
  const paths = new Set(lazy.filter((output) => packageOf(output) === name).flatMap(([path]) => loadedWith(path)));
  printSize(
    `${name}, on first use`,
    [...paths].filter((path) => !first.includes(path)),
  );
}
