// Bundles the sources into a few files, because Node takes far longer to load hundreds of small modules.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { writeHelp } from './reference/write-help.js';

const forCoverage = process.argv.includes('--source-maps');

writeHelp();
rmSync('dist', { recursive: true, force: true });
const { outputFiles } = await build({
  entryPoints: {
    index: 'dataframe/index.ts',
    functions: 'functions/index.ts',
    cli: 'dataframe/cli/main.ts',
    connect: 'dataframe/connect/index.ts',
    testing: 'dataframe/testing/index.ts',
    // These load on first use, in Node without waiting, which takes a known name.
    'flintframe-decoders': 'lib/storage/compression/decoders.ts',
    'flintframe-delta': 'lib/formats/delta/table.ts',
    'flintframe-excel': 'lib/formats/excel/library.ts',
    'flintframe-parquet': 'lib/formats/parquet/library.ts',
    'flintframe-worker': 'dataframe/worker.ts',
    'platform-node': 'lib/platform/node.ts',
    'platform-browser': 'lib/platform/browser.ts',
  },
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
