import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { build } from 'esbuild';
import { launch, serve } from './chromium.js';

/** It sums a Zstandard file of pyarrow's, and tries each codec both ways. */
const PROGRAM = `import { range, read } from 'flintframe';
  const sum = async (source) => (await read.parquet(source).selectExpr('sum(id) AS total').collect())[0].total;
  const roundTrip = (compression) =>
    range(50000).write.format('parquet').toBytes({ compression }).then(sum, (error) => error.condition.split('.')[0]);
  globalThis.outcome = Promise.all([sum(new URL('stored.parquet', location.href).href), roundTrip('snappy'), roundTrip('zstd')]);`;

test('Snappy and Zstandard work in a page, and all but writing Zstandard without WebAssembly', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  await build({
    stdin: { contents: PROGRAM, resolveDir: '.' },
    bundle: true,
    tsconfigRaw: {},
    format: 'esm',
    outfile: join(folder, 'page.js'),
  });
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="page.js"></script>');
  cpSync('test/formats/files/large-group.parquet', join(folder, 'stored.parquet'));
  const browser = await launch();
  t.teardown(() => browser.close());
  for (const [policy, zstandard] of [
    ["default-src 'self' 'wasm-unsafe-eval'", 1_249_975_000],
    ["default-src 'self'", 'CODEC_NOT_AVAILABLE'],
  ]) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(await serve(folder, { 'content-security-policy': policy }));
    t.deepEqual(await page.evaluate(() => globalThis.outcome), [79_999_800_000, 1_249_975_000, zstandard]);
    t.deepEqual(errors, []);
  }
});
