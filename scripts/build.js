// Bundles the sources into a few files, because Node takes far longer to load hundreds of small modules.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { CALLER } from './bundle/array-calls.js';
import { loadedWith, oneFirstChunk } from './bundle/first-chunk.js';
import { nodeOnly } from './bundle/node-only.js';
import { plainCatalogue } from './bundle/plain-catalogue.js';
import { shakenImmutable } from './bundle/shake-immutable.js';
import { tunedForV8 } from './bundle/tune-for-v8.js';
import { writeHelp } from './reference/write-help.js';

const forCoverage = process.argv.includes('--source-maps');

/** Those named `flintframe-` load on first use, in Node without waiting, which takes a known name. */
const ENTRIES = {
  functions: 'functions/index.ts',
  cli: 'dataframe/cli/main.ts',
  connect: 'dataframe/connect/index.ts',
  testing: 'dataframe/testing/index.ts',
  'flintframe-arrow': 'lib/formats/arrow/library.ts',
  'flintframe-async-rows': 'lib/js/async-rows.ts',
  'flintframe-avro-codecs': 'lib/formats/avro/codecs.ts',
  'flintframe-crypto': 'lib/platform/crypto-portable.ts',
  'flintframe-csv-forms': 'lib/formats/csv/common-forms.ts',
  'flintframe-decoders': 'lib/storage/compression/decoders.ts',
  'flintframe-delta': 'lib/formats/delta/table.ts',
  'flintframe-encoders': 'lib/formats/encoders-library.ts',
  'flintframe-excel': 'lib/formats/excel/library.ts',
  'flintframe-fast-paths': 'lib/execute/library.ts',
  'flintframe-help': 'functions/generated/help.ts',
  'flintframe-http': 'lib/storage/remote/http.ts',
  'flintframe-json-kernels': 'lib/formats/json/vector-library.ts',
  'flintframe-json-path': 'lib/formats/json/query.ts',
  'flintframe-kernels': 'lib/expression/kernels/library.ts',
  'flintframe-optimizer': 'lib/optimize/library.ts',
  'flintframe-parquet': 'lib/formats/parquet/library.ts',
  'flintframe-protobuf': 'lib/formats/protobuf/library.ts',
  'flintframe-s3': 'lib/storage/s3/store.ts',
  'flintframe-staging': 'lib/storage/disk-staging.ts',
  'flintframe-streams': 'lib/storage/streams.ts',
  'flintframe-top-k': 'lib/values/sketch/top-k-library.ts',
  'flintframe-usages': 'functions/generated/usages.ts',
  'flintframe-worker': 'dataframe/worker.ts',
  'flintframe-write': 'lib/execute/write/write.ts',
  'flintframe-xml': 'lib/formats/xml/library.ts',
};

/** What the imports of package.json lead to. Built with the rest, they would make a chunk of esbuild's helpers. */
const STANDING_ALONE = {
  'node-only-absent': 'node-only-absent',
  'platform-browser': 'lib/platform/browser.ts',
  'platform-node': 'lib/platform/node.ts',
};

const INDEX = 'dataframe/index.ts';

writeHelp();
const atOnce = [...loadedWith(INDEX), CALLER];
rmSync('dist', { recursive: true, force: true });
const options = {
  plugins: [
    oneFirstChunk(INDEX, atOnce, Object.values(ENTRIES)),
    nodeOnly(INDEX, atOnce),
    plainCatalogue,
    shakenImmutable,
    tunedForV8,
  ],
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
  packages: 'external',
  external: ['#platform', '#node-only', 'flintframe/connect'],
  minifySyntax: true,
  write: false,
  sourcemap: forCoverage,
  logLevel: 'warning',
};
const builds = await Promise.all([
  build({ ...options, entryPoints: { index: INDEX, ...ENTRIES, 'node-only': 'node-only' }, splitting: true }),
  build({ ...options, entryPoints: STANDING_ALONE }),
]);

// esbuild leaves regular expressions as they are, and a page that names no charset would misread them.
const ascii = (text) => text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
mkdirSync('dist');
for (const { path, text } of builds.flatMap(({ outputFiles }) => outputFiles))
  writeFileSync(path, ascii(text), { mode: text.startsWith('#!') ? 0o755 : 0o644 });
