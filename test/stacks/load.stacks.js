// Each stack loads the installed package with its default settings, and must answer as plain Node does.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { build } from 'esbuild';
import { launch, serve } from '../browser/chromium.js';
import { TOOLS, newProject } from './install.js';

const project = newProject();
const inProject = (...parts) => join(project, ...parts);
const tool = (name) => join(TOOLS, 'node_modules/.bin', name);
const env = {
  ...process.env,
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: inProject('.deno'),
};

const run = async (command, args, cwd = project) => (await promisify(execFile)(command, args, { cwd, env })).stdout;
const answerOf = async (...call) => JSON.parse(await run(...call));
const bundle = (entry, outfile, options) =>
  build({ absWorkingDir: project, entryPoints: [entry], outfile, bundle: true, logLevel: 'error', ...options });

/** Runs a bundle where no package is installed, as on a Lambda. */
function answerApart(t, path) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  cpSync(inProject(path, '..'), folder, { recursive: true });
  return answerOf('node', [path.split('/').at(-1)], folder);
}

async function outputOfPage(t, folder) {
  const browser = await launch();
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  page.on('pageerror', (error) => t.log(error.message));
  await page.goto(await serve(folder));
  return page.textContent('output', { timeout: 120_000 });
}

let expected;
test.before(async (t) => {
  expected = await answerOf('node', ['main.js']);
  t.is(expected.failures[0], 'PATH_NOT_FOUND');
});
test.after.always(() => rmSync(project, { recursive: true }));

test.serial('Node, Bun and Deno each give import and require the same classes', async (t) => {
  t.is(await run('node', ['both.cjs']), 'true\n');
  t.is(await run(tool('bun'), ['both.cjs']), 'true\n');
  t.is(await run(tool('deno'), ['run', '--allow-read', 'both.cjs']), 'true\n');
});

test.serial('Bun', async (t) => t.deepEqual(await answerOf(tool('bun'), ['main.js']), expected));

test.serial('Deno, allowed only files', async (t) => {
  t.deepEqual(await answerOf(tool('deno'), ['run', '--allow-read', '--allow-write', 'main.js']), expected);
});

test.serial('workerd', async (t) => {
  await bundle('worker.js', 'worker.bundle.js', { format: 'esm', conditions: ['workerd', 'worker', 'browser'] });
  t.deepEqual(await answerOf(tool('workerd'), ['test', 'workerd.capnp']), expected.values);
});

test.serial('esbuild for Node', async (t) => {
  for (const [format, path] of [
    ['cjs', 'required/main.cjs'],
    ['esm', 'imported/main.mjs'],
  ]) {
    await bundle('main.js', path, { platform: 'node', format });
    t.deepEqual(await answerApart(t, path), expected);
  }
  await bundle('both.cjs', 'required/both.cjs', { platform: 'node' });
  t.is(await run('node', ['required/both.cjs']), 'true\n');
});

test.serial('webpack for Node, beside the installed package', async (t) => {
  const webpack = promisify(createRequire(join(TOOLS, 'package.json'))('webpack'));
  const output = { path: inProject('webpack'), filename: '[name].cjs', module: false };
  // Minifying takes a minute, and changes nothing that is tested here.
  const settings = { mode: 'production', optimization: { minimize: false } };
  const stats = await webpack({ context: project, entry: './main.js', target: 'node', output, ...settings });
  t.false(stats.hasErrors() || stats.hasWarnings(), stats.toString('errors-warnings'));
  t.deepEqual(await answerOf('node', ['webpack/main.cjs']), expected);
});

test.serial('Jest', async (t) => {
  await bundle('job.js', 'job.cjs', { platform: 'node', packages: 'external' });
  await run(tool('jest'), ['--no-watchman', `--cacheDirectory=${inProject('.jest')}`, 'job.test.cjs']);
  t.deepEqual(JSON.parse(readFileSync(inProject('jest.json'), 'utf8')), expected);
});

test.serial('Next.js, in a route and a client component', async (t) => {
  await run(tool('next'), ['build']);
  t.deepEqual(JSON.parse(readFileSync(inProject('.next/server/app/job.body'), 'utf8')), expected);
  cpSync(inProject('.next/static'), inProject('site/_next/static'), { recursive: true });
  cpSync(inProject('.next/server/app/index.html'), inProject('site/index.html'));
  t.is(await outputOfPage(t, inProject('site')), JSON.stringify(expected.values));
});

test.serial('a plain script in a page that names no charset', async (t) => {
  const show = `import { answers } from './answers.js';
    answers().then(({ values }) => (document.body.appendChild(document.createElement('output')).textContent = JSON.stringify(values)));`;
  writeFileSync(inProject('show.js'), show);
  await bundle('show.js', 'plain/show.js');
  writeFileSync(inProject('plain/index.html'), '<body><script src="show.js"></script>');
  t.is(await outputOfPage(t, inProject('plain')), JSON.stringify(expected.values));
});

test.serial('TypeScript 5.4, checking the declarations too', async (t) => {
  for (const name of ['fixtures.ts', 'helping.ts', 'exported.ts', 'choices.ts'])
    cpSync(`test/types/programs/${name}`, inProject(name));
  const imports = ['', '/functions', '/connect', '/testing'].map(
    (path, at) => `export * as entry${at} from 'flintframe${path}';`,
  );
  for (const name of ['entries.mts', 'entries.cts']) writeFileSync(inProject(name), imports.join('\n'));
  const files = ['helping.ts', 'exported.ts', 'choices.ts', 'entries.mts', 'entries.cts'];
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
    declaration: true,
    outDir: 'emitted',
  };
  writeFileSync(inProject('tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  t.is(await run('node', [join(TOOLS, 'node_modules/typescript-5.4/bin/tsc')]).catch(({ stdout }) => stdout), '');
});
