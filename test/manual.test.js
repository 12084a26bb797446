// Runs every example program, and every `ts` snippet of the README and the guides.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { transformSync } from 'esbuild';

const run = (file, cwd) => promisify(execFile)(process.execPath, [file], { cwd });

// Snippets must lie inside the package to import it by its name.
mkdirSync('dist', { recursive: true });
const scratch = mkdtempSync(join(process.cwd(), 'dist', 'snippets-'));
test.after.always(() => rmSync(scratch, { recursive: true }));

for (const name of readdirSync('examples').filter((file) => file.endsWith('.js'))) {
  test.serial(`examples/${name}`, async (t) => {
    t.not((await run(join('examples', name))).stdout, '');
  });
}

const guides = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** A snippet, and the output that a `text` block straight after it shows. */
const SNIPPET = /^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

for (const guide of guides) {
  for (const [index, [, code, shown]] of [...readFileSync(guide, 'utf8').matchAll(SNIPPET)].entries()) {
    // Those that need a server run under `npm run test:spark`.
    if (code.includes('flintframe/connect')) continue;
    test.serial(`${guide}, snippet ${index + 1}`, async (t) => {
      const folder = mkdtempSync(join(scratch, 'run-'));
      writeFileSync(join(folder, 'snippet.js'), transformSync(code, { loader: 'ts', format: 'esm' }).code);
      const running = run('snippet.js', folder);
      await t.notThrowsAsync(running);
      if (shown) t.is((await running).stdout.trimEnd(), shown.trimEnd());
    });
  }
}
