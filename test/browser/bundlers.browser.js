import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import test from 'ava';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { answers } from './app/answers.js';
import { launch, serve } from './chromium.js';

const POLICY = { 'content-security-policy': "default-src 'self'; img-src data:" };

const BUNDLERS = {
  async esbuild(root) {
    const entryPoints = ['page.js', 'worker.js'];
    await esbuild.build({ absWorkingDir: root, entryPoints, bundle: true, format: 'esm', outdir: 'dist' });
    cpSync(join(root, 'index.html'), join(root, 'dist/index.html'));
  },

  Vite: (root) => vite.build({ root, configFile: false, logLevel: 'error' }),
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`bundled by ${name}, a page and a worker under a strict CSP answer as Node does`, async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
    t.teardown(() => rmSync(folder, { recursive: true }));
    const root = join(folder, 'app');
    cpSync('test/browser/app', root, { recursive: true });
    writeFileSync(join(root, 'package.json'), '{}');
    for (const part of ['package.json', 'dist'])
      cpSync(part, join(root, 'node_modules/flintframe', part), { recursive: true });
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
    await bundle(root);

    const browser = await launch();
    t.teardown(() => browser.close());
    const page = await browser.newPage();
    page.on('pageerror', (error) => t.log(error.message));
    await page.goto(await serve(join(root, 'dist'), POLICY));
    const expected = { ...(await answers()), mayGenerateCode: false };
    t.deepEqual(await page.evaluate(() => globalThis.outcome), [expected, expected]);
  });
}
