// Bundles the sources into a few files, because Node takes far longer to load hundreds of small modules.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const forCoverage = process.argv.includes('--source-maps');

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    index: 'dataframe/index.ts',
    functions: 'functions/index.ts',
    cli: 'dataframe/cli/main.ts',
    connect: 'dataframe/connect/index.ts',
    testing: 'dataframe/testing/index.ts',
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
  // Less text parses sooner. Names stay, for stack traces.
  minifyWhitespace: !forCoverage,
  lineLimit: 200,
  sourcemap: forCoverage,
  logLevel: 'warning',
});
