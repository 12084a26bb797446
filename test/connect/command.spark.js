import test from 'ava';
import { PETS, folderWith, run } from '../cli/command.js';
import { REMOTE } from './support.js';

test('the command runs a script on the server', async (t) => {
  const script = 'CREATE TEMP VIEW v AS SELECT * FROM stdin; SELECT sum(age) AS years FROM v';
  const result = await run(folderWith(t), ['--connect', REMOTE, script, '-', '--format', 'csv'], PETS);
  t.deepEqual(result, { status: 0, stdout: 'years\n16\n', stderr: '' });
});
