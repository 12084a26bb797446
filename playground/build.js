// Builds the playground as a static site in playground/dist. With --serve, it also serves it to this machine.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { context } from 'esbuild';
import { functionEntries } from './function-entries.js';
import samples from './samples.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const site = join(here, 'dist');
const datasets = fileURLToPath(new URL('../node_modules/vega-datasets/data', import.meta.url));
const { values } = parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string' } } });

rmSync(site, { recursive: true, force: true });
mkdirSync(join(site, 'samples'), { recursive: true });
for (const file of ['index.html', 'icon.svg']) copyFileSync(join(here, file), join(site, file));
for (const { source, file } of samples) copyFileSync(join(datasets, source), join(site, 'samples', file));
writeFileSync(join(site, 'functions.json'), JSON.stringify(functionEntries()));

const bundler = await context({
  absWorkingDir: here,
  entryPoints: { page: 'page/main.ts', worker: 'worker/main.ts', style: 'styles/index.css' },
  alias: { '#platform': '../lib/platform/browser.ts' },
  outdir: site,
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  logLevel: 'warning',
});
await bundler.rebuild();
if (values.serve) {
  const { port } = await bundler.serve({ servedir: site, host: '127.0.0.1', port: values.port && Number(values.port) });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else await bundler.dispose();
