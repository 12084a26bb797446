// Writers that race, are killed or lack rights, each in a process of its own.
import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import test from 'ava';
import { range, read } from 'flintframe';
import { cells, folderWith } from '../../files/folder.js';

const idsAt = (path) => cells(read.csv(path).orderBy('id')).flat();
const upTo = (count) => [...Array(count).keys()];
const program = (text) => [
  '--input-type=module',
  '-e',
  `import fs from 'node:fs'; import { range } from 'flintframe'; ${text}`,
];

test('two processes that append to one file lose no row', async (t) => {
  const path = folderWith(t)('a.csv');
  const appender = (first) => `
    fs.writeFileSync(${JSON.stringify(path)} + ${first}, '');
    while (!fs.existsSync(${JSON.stringify(path)} + ${1 - first})) await new Promise((resume) => setTimeout(resume, 5));
    for (let id = ${first}; id < 60; id += 2) await range(id, id + 1).write.csv(${JSON.stringify(path)}, { mode: 'append' });`;
  await Promise.all([0, 1].map((first) => promisify(execFile)(process.execPath, program(appender(first)))));
  t.deepEqual(idsAt(path), upTo(60));
});

test('a later write takes back a commit that was killed halfway, and clears its files', async (t) => {
  const path = folderWith(t, { 'out/a.csv': 'id\n0\n' });
  const { signal } = spawnSync(
    process.execPath,
    program(`
      const { renameSync } = fs;
      fs.renameSync = (from, to) => (from.endsWith('/new') ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to));
      await range(7, 9).write.csv(${JSON.stringify(path('out'))}, { mode: 'overwrite' });`),
  );
  t.is(signal, 'SIGKILL');
  t.false(readdirSync(path()).includes('out'));
  await range(1, 2).write.csv(path('out'), { mode: 'append' });
  t.deepEqual(idsAt(path('out')), [0, 1]);
  t.deepEqual(readdirSync(path()), ['out']);
});

test('writes under a parent that is not writable', (t) => {
  const path = folderWith(t, { 'out/a.csv': 'id\n7\n', 'a.csv': 'id\n7\n' });
  for (const [name, mode] of [
    ['out', 0o777],
    ['a.csv', 0o666],
    ['', 0o555],
  ])
    chmodSync(path(name), mode);
  const { stderr } = spawnSync(
    process.execPath,
    program(`
      await range(1).write.toBytes({ format: 'csv' });
      // The superuser may write anywhere.
      process.chdir('/');
      if (process.getuid() === 0) process.setuid(65534);
      for (const path of ${JSON.stringify([path('out'), path('a.csv')])}) {
        await range(2).write.csv(path, { mode: 'overwrite' });
        await range(2, 3).write.csv(path, { mode: 'append' });
      }`),
  );
  chmodSync(path(), 0o700);
  t.is(String(stderr), '');
  t.deepEqual([idsAt(path('out')), idsAt(path('a.csv'))], [upTo(3), upTo(3)]);
});

test("a process removes its files at its end, and a killed one's", (t) => {
  const path = folderWith(t);
  const conf = JSON.stringify({ 'flintframe.spill.directory': path(), 'flintframe.memory.limit': '4m' });
  const run = (ending) =>
    spawnSync(process.execPath, [
      '--input-type=module',
      '-e',
      `import { Session } from 'flintframe';
       const lines = new Blob(Array(3000).fill('x'.repeat(999) + '\\n'));
       await new Session({ conf: ${conf} }).read.text(lines.stream()).count();
       ${ending}`,
    ]);
  run(`process.kill(process.pid, 'SIGKILL')`);
  t.is(readdirSync(path()).length, 1);
  t.is(run('').status, 0);
  t.deepEqual(readdirSync(path()), []);
});

test('a write that is killed at any of its renames leaves the old rows or the new, once a later one has come', async (t) => {
  const options = { mode: 'overwrite', partitionBy: 'key', partitionOverwriteMode: 'dynamic' };
  const outcomes = new Set();
  for (let [fatal, isKilled] = [1, true]; isKilled; fatal++) {
    const path = folderWith(t, { 'out/key=0/a.csv': 'id\n7\n', 'out/key=1/a.csv': 'id\n8\n' });
    const { signal } = spawnSync(
      process.execPath,
      program(`
        const { renameSync } = fs;
        let renames = 0;
        fs.renameSync = (from, to) => {
          renameSync(from, to);
          if (++renames === ${fatal}) process.kill(process.pid, 'SIGKILL');
        };
        await range(3).selectExpr('id', 'id AS key').write.csv(${JSON.stringify(path('out'))}, ${JSON.stringify(options)});`),
    );
    isKilled = signal !== null;
    await range(9, 10).selectExpr('id', 'id AS key').write.csv(path('out'), options);
    outcomes.add(cells(read.csv(path('out')).select('id').orderBy('id')).join());
    t.deepEqual(readdirSync(path()), ['out']);
  }
  t.deepEqual([...outcomes], ['7,8,9', '0,1,2,9']);
});
