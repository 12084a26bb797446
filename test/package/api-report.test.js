import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import test from 'ava';

test('api-report.txt is current (`npm run api` renews it)', (t) => {
  const current = execFileSync(process.execPath, ['scripts/package/api-report.js', '--print'], { maxBuffer: 2 ** 24 });
  t.deepEqual(readFileSync('api-report.txt', 'utf8').split(/\r?\n/), current.toString().split('\n'));
});
