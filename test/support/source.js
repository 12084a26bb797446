// Lets a test import modules of the source, which the build does not export.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { env, pid } from 'node:process';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { threadId } from 'node:worker_threads';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = join(ROOT, 'node_modules/.cache/flintframe');

/**
 * The exports of some modules, named from the project's root, such as `lib/optimize/optimize.ts`. Each call makes a copy
 * of its own, apart from the build too, so ask in one call for all that must share classes or state.
 */
export function importSource(...paths) {
  return importBundle(paths, '', []);
}

/** The exports of a module, after a change to the text of one file: for showing that a test notices a fault. */
export function importChangedSource(path, changedPath, change) {
  const load = (file) =>
    file.path === join(ROOT, changedPath)
      ? { contents: change(readFileSync(file.path, 'utf8')), loader: 'ts' }
      : undefined;
  return importBundle([path], String(change), [
    { name: 'change', setup: (build) => build.onLoad({ filter: /\.ts$/ }, load) },
  ]);
}

/** In a bundle our own lazy parts would have to be awaited. As in the build, they are to be there when they are asked for. */
const loadingEarly = {
  name: 'loading-early',
  setup(plugin) {
    plugin.onLoad({ filter: /lazy-library\.ts$/ }, ({ path, suffix }) => {
      const contents = `
        import * as real from './lazy-library.ts?real';
        export function lazyLibrary(name, load) {
          const library = real.lazyLibrary(name, load);
          if (name.startsWith('./')) library.ifLoaded();
          return library;
        }`;
      return suffix ? undefined : { contents, resolveDir: dirname(path) };
    });
  },
};

async function importBundle(paths, variant, plugins) {
  const contents = paths.map((path) => `export * from ${JSON.stringify(`./${path}`)};`).join('\n');
  const outfile = join(
    FOLDER,
    `${createHash('sha1')
      .update(contents + variant)
      .digest('hex')}.mjs`,
  );
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    absWorkingDir: ROOT,
    outfile,
    plugins: [...plugins, loadingEarly],
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    alias: { '#platform': './lib/platform/node.ts' },
    // Coverage counts what is left out of a bundle as run.
    ...(env.NODE_V8_COVERAGE && { treeShaking: false }),
    sourcemap: 'inline',
    sourcesContent: Boolean(env.NODE_V8_COVERAGE),
  });
  // Test files run at once, and another may be reading the same bundle.
  const draft = `${outfile}.${pid}.${threadId}`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(draft, outputFiles[0].contents);
  renameSync(draft, outfile);
  const exported = await import(pathToFileURL(outfile).href);
  await setImmediate();
  return exported;
}
