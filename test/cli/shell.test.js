import test from 'ava';
import { folderWith, start } from './command.js';

const [TAB, UP, CTRL_C, CTRL_D] = ['\t', '\x1b[A', '\x03', '\x04'];

async function openShell(folder, args = ['pets.csv']) {
  const { child, ended, until } = start(folder, args, { terminal: true });
  await until('flintframe> ');
  async function type(keys, awaited, stream) {
    child.stdin.write(keys);
    await until(awaited, stream);
  }
  return { type, leave: () => (child.stdin.end(CTRL_D), ended) };
}

test.serial('runs statements of several lines, and goes on after an error', async (t) => {
  const { type, leave } = await openShell(folderWith(t), []);
  await type('SELECT nope;\r', 'flintframe> ');
  await type('.open pets.csv\r', 'flintframe> ');
  await type("SELECT sum(age), 'a;\r", '... ');
  await type("b' FROM pets;\r", '|a;\\nb|');
  const { status, stdout, stderr } = await leave();
  t.is(status, 0);
  t.regex(stdout, /\|16 /);
  t.regex(stderr, /\[UNRESOLVED_COLUMN/);
});

test.serial('completes functions, columns and views', async (t) => {
  const { type, leave } = await openShell(folderWith(t));
  for (const [begun, rest] of [
    ['SELECT initc', 'ap('],
    ['kin', 'd'],
    [') FROM p', 'ets'],
  ]) {
    await type(begun, begun);
    await type(TAB, rest);
  }
  await type(';\r', 'flintframe> ');
  t.regex((await leave()).stdout, /\|Dog /);
});

test.serial('remembers the lines of an earlier run', async (t) => {
  const folder = folderWith(t);
  const first = await openShell(folder);
  await first.type('SELECT 6 * 7;\r', '|42');
  await first.leave();
  const second = await openShell(folder);
  await second.type(UP, '6 * 7');
  await second.type('\r', 'flintframe> ');
  t.regex((await second.leave()).stdout, /\|42/);
});

test.serial('Up recalls a whole statement', async (t) => {
  const { type, leave } = await openShell(folderWith(t));
  await type('SELECT max(age), -- the oldest\r', '... ');
  await type("'a\r", '... ');
  await type("b' FROM pets;\r", 'flintframe> ');
  await type(UP, "SELECT max(age), 'a\\nb' FROM pets;");
  await type('\r', '|8');
  t.is((await leave()).stderr, '');
});

test.serial('Ctrl-C stops the query and keeps the shell', async (t) => {
  const { type, leave } = await openShell(folderWith(t));
  await type('SELECT max(id % 7) FROM range(1000000000000);\r', ' rows', 'stderr');
  await type(CTRL_C, 'flintframe> ');
  await type('SELECT count(*) FROM pets;\r', '|3');
  const { status, stderr } = await leave();
  t.is(status, 0);
  t.regex(stderr, /\[OPERATION_CANCELED]/);
});

test.serial('tells how to call a function', async (t) => {
  const { type, leave } = await openShell(folderWith(t), []);
  await type('.help Regexp_Extract\r', '-- px');
  await type('.help regexp_extrac\r', 'flintframe> ');
  const { stdout, stderr } = await leave();
  t.regex(stdout, /regexp_extract\(text, pattern\[, group\]\)[^]* {2}pattern {2}A Java regular expression\./);
  t.regex(stderr, /\[UNRESOLVED_ROUTINE.*`regexp_extract`/);
});
