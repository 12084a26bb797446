// Bundles the sources into a few files, because Node takes far longer to load hundreds of small modules.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { writeHelp } from './reference/write-help.js';

const forCoverage = process.argv.includes('--source-maps');

/** Those named `flintframe-` load on first use, in Node without waiting, which takes a known name. */
const ENTRIES = {
  functions: 'functions/index.ts',
  cli: 'dataframe/cli/main.ts',
  connect: 'dataframe/connect/index.ts',
  testing: 'dataframe/testing/index.ts',
  'flintframe-arrow': 'lib/formats/arrow/library.ts',
  'flintframe-decoders': 'lib/storage/compression/decoders.ts',
  'flintframe-delta': 'lib/formats/delta/table.ts',
  'flintframe-encoders': 'lib/formats/encoders-library.ts',
  'flintframe-excel': 'lib/formats/excel/library.ts',
  'flintframe-http': 'lib/storage/remote/http.ts',
  'flintframe-parquet': 'lib/formats/parquet/library.ts',
  'flintframe-protobuf': 'lib/formats/protobuf/library.ts',
  'flintframe-s3': 'lib/storage/s3/store.ts',
  'flintframe-staging': 'lib/storage/disk-staging.ts',
  'flintframe-worker': 'dataframe/worker.ts',
  'flintframe-write': 'lib/execute/write/write.ts',
  'flintframe-xml': 'lib/formats/xml/library.ts',
};

const INDEX = resolve('dataframe/index.ts');
const entryPaths = new Set(Object.values(ENTRIES).map((path) => resolve(path)));

/**
 * esbuild makes a chunk for each set of entries that share a module. If every entry imports the index, all that loads at
 * once is one chunk, which is quicker to load and has no lists of names to pass between its parts.
 */
const oneFirstChunk = {
  name: 'one-first-chunk',
  setup(plugin) {
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      entryPaths.has(path)
        ? { contents: `${readFileSync(path, 'utf8')}import ${JSON.stringify(INDEX)};`, loader: 'ts' }
        : undefined,
    );
    // `functions` is then the object that the registry is made from, and not a second one with the same names.
    plugin.onResolve({ filter: /\/functions\/index\.js$/ }, ({ importer }) =>
      importer === INDEX ? { path: resolve('functions/catalogue.ts') } : undefined,
    );
  },
};

writeHelp();
rmSync('dist', { recursive: true, force: true });
const { outputFiles } = await build({
  entryPoints: {
    index: INDEX,
    ...ENTRIES,
    'platform-node': 'lib/platform/node.ts',
    'platform-browser': 'lib/platform/browser.ts',
  },
  plugins: [oneFirstChunk],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
  packages: 'external',
  external: ['#platform', 'flintframe/connect'],
  // Immutable.js offers Node only CommonJS, which an ES module is slow to import.
  alias: { immutable: './node_modules/immutable/dist/immutable.es.js' },
  write: false,
  sourcemap: forCoverage,
  logLevel: 'warning',
});

// esbuild leaves regular expressions as they are, and a page that names no charset would misread them.
const ascii = (text) => text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
mkdirSync('dist');
for (const { path, text } of outputFiles)
  writeFileSync(path, ascii(text), { mode: text.startsWith('#!') ? 0o755 : 0o644 });
