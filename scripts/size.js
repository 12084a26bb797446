// Prints what a page that imports the whole package downloads: minified by esbuild, and gzipped.
import { firstLoad, gzippedKilobytes, loadedWith, outputs } from './package/browser-bundle.js';

function printSize(name, paths) {
  console.log(`${gzippedKilobytes(paths).toFixed(0).padStart(5)} kB  ${name}`);
}

printSize('flintframe, at once', firstLoad);
const lazy = Object.entries(outputs).filter(([path, { entryPoint }]) => entryPoint && !firstLoad.includes(path));
const packageOf = ([, { entryPoint }]) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(entryPoint)?.[1] ?? entryPoint;
for (const name of new Set(lazy.map(packageOf).sort())) {
  const paths = new Set(lazy.filter((output) => packageOf(output) === name).flatMap(([path]) => loadedWith(path)));
  printSize(
    `${name}, on first use`,
    [...paths].filter((path) => !firstLoad.includes(path)),
  );
}
