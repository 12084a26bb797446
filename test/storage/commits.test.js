import fs, { chmodSync, chownSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import test from 'ava';
import { createDataFrame, range, read, udf } from 'flintframe';
import { cells, folderWith } from '../files/folder.js';

const DYNAMIC = { mode: 'overwrite', partitionBy: 'key', partitionOverwriteMode: 'dynamic' };
const idsAt = (path) => cells(read.csv(path).select('id').orderBy('id')).flat();
const upTo = (count) => [...Array(count).keys()];
const modeOf = (path) => statSync(path).mode & 0o777;
const onPosix = process.platform === 'win32' ? test.skip : test.serial;

for (const name of ['a.csv', 'a.csv.gz', 'folder'])
  test.serial(`appends at once to ${name} all land`, async (t) => {
    const path = folderWith(t);
    const append = (id) => range(id, id + 1).write.csv(path(name), { mode: 'append' });
    // Each waits for a Blob, so that all have begun before one commits.
    const slowly = (id) => read.csv(new Blob([`id\n${id}\n`])).write.csv(path(name), { mode: 'append' });
    await Promise.all([0, 1, 2].map(slowly));
    await Promise.all([3, 4, 5].map(slowly));
    await append(6);
    t.deepEqual(idsAt(path(name)), upTo(7));
    t.deepEqual(readdirSync(path()), [name]);
  });

test.serial(
  'dynamic overwrites at once of a new folder keep each partition, and only one plain write wins',
  async (t) => {
    const path = folderWith(t);
    const rows = (id) => read.csv(new Blob([`id,key\n${id},${id}\n`]));
    await Promise.all(upTo(3).map((id) => rows(id).write.csv(path('parts'), DYNAMIC)));
    t.deepEqual(idsAt(path('parts')), upTo(3));
    const outcomes = await Promise.allSettled(upTo(3).map((id) => rows(id).write.csv(path('once'))));
    t.deepEqual(
      idsAt(path('once')),
      upTo(3).filter((id) => outcomes[id].status === 'fulfilled'),
    );
    t.is(outcomes.filter(({ reason }) => reason?.condition === 'PATH_ALREADY_EXISTS').length, 2);
  },
);

/** Makes renames fail as they do at a mount point. */
function mountAt(t, point) {
  const { renameSync } = fs;
  t.teardown(() => (fs.renameSync = renameSync));
  fs.renameSync = (from, to) => {
    const code = from === point || to === point ? 'EBUSY' : from.startsWith(point) !== to.startsWith(point) && 'EXDEV';
    if (code) throw Object.assign(new Error(code), { code });
    renameSync(from, to);
  };
}

for (const name of ['volume', 'mounted.csv'])
  onPosix(`writes to a mount point: ${name}`, async (t) => {
    const path = folderWith(t, { 'volume/a.csv': 'id\n7\n', 'mounted.csv': 'id\n7\n' });
    mountAt(t, path(name));
    await t.throwsAsync(range(2).selectExpr('1 div id AS id').write.csv(path(name), { mode: 'overwrite' }));
    t.deepEqual(idsAt(path(name)), [7]);
    await range(2).write.csv(path(name), { mode: 'overwrite' });
    await range(2, 3).write.csv(path(name), { mode: 'append' });
    t.deepEqual(idsAt(path(name)), upTo(3));
    t.deepEqual(
      readdirSync(path(), { recursive: true }).filter((entry) => entry.includes('.flintframe')),
      [],
    );
  });

onPosix('staged data is private, and an overwrite keeps the mode, the owner and the group', async (t) => {
  const path = folderWith(t, { 'a.csv': 'id\n7\n' });
  mkdirSync(path('out'));
  for (const [name, mode] of [
    ['a.csv', 0o640],
    ['out', 0o750],
  ]) {
    chmodSync(path(name), mode);
    if (process.getuid() === 0) chownSync(path(name), 1234, 5678);
    const { uid, gid } = statSync(path(name));
    const stagedModes = udf(
      () =>
        readdirSync(path())
          .filter((own) => own.startsWith('.'))
          .map((own) => modeOf(path(own)).toString(8))
          .join(),
      'string',
    );
    await range(1).select(stagedModes('id').as('id')).write.csv(path(name), { mode: 'overwrite' });
    t.deepEqual(idsAt(path(name)), [700]);
    t.like(statSync(path(name)), { uid, gid });
    t.is(modeOf(path(name)), mode);
  }
});

onPosix('a commit syncs the files and the folders that it changes', async (t) => {
  const path = folderWith(t);
  const { fsyncSync } = fs;
  const synced = new Set();
  t.teardown(() => (fs.fsyncSync = fsyncSync));
  fs.fsyncSync = (descriptor) => synced.add(fs.fstatSync(descriptor).ino);
  await range(2).selectExpr('id', 'id AS key').write.csv(path('out'), { partitionBy: 'key' });
  for (const name of ['', ...readdirSync(path(), { recursive: true })])
    t.true(synced.has(statSync(path(name)).ino), name);
});

onPosix('partition names are valid on Windows, and replace those that other writers spelt otherwise', async (t) => {
  const path = folderWith(t, { 'out/key=a|b/old.csv': 'id\n7\n', 'out/key=c./old.csv': 'id\n8\n' });
  const rows = ['a|b', 'c.', '<d> ', 'e:"?*\\'].map((key, id) => ({ id, key }));
  await createDataFrame(rows).write.csv(path('out'), DYNAMIC);
  t.deepEqual(await read.csv(path('out')).orderBy('id').collect(), rows);
  for (const name of readdirSync(path('out'))) t.notRegex(name, /[<>:"|?*\\]|[. ]$/);
});
