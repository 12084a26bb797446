// Runs the program of docs/cluster.md.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import test from 'ava';
import { transformSync } from 'esbuild';
import { REMOTE } from './support.js';

test('the guide shows what its program prints', (t) => {
  const [, source, shown] = /^```ts\n([^]*?)^```\n\n```text\n([^]*?)^```/m.exec(
    readFileSync('docs/cluster.md', 'utf8'),
  );
  const { code } = transformSync(source.replace('sc://localhost:15002', REMOTE), { loader: 'ts' });
  const env = { ...process.env, FORCE_COLOR: '0' };
  t.is(execFileSync(process.execPath, ['--input-type=module'], { input: code, encoding: 'utf8', env }), shown);
});
