import fs, { readdirSync, statSync } from 'node:fs';
import test from 'ava';
import { Session } from 'flintframe';
import { folderWith } from '../files/folder.js';
import { importSource } from '../support/source.js';

const spill = await importSource('lib/storage/spill-files.ts', 'lib/settings.ts');

function rightsWith(conf, allowFileAccess = true) {
  const add = (settings, [key, value]) => settings.with(`flintframe.spill.${key}`, value);
  return { settings: Object.entries(conf).reduce(add, spill.Settings.initial), allowFileAccess };
}

test.serial('a copy of a file reads and appends as the original, under one limit', (t) => {
  const path = folderWith(t);
  const folder = spill.openSpillFolder(rightsWith({ directory: path(), limit: '1k' }));
  const [first, second] = [folder, structuredClone(folder)].map(spill.createSpillFile);
  t.is(spill.appendToSpillFile(first, Uint8Array.of(1, 2)), 0);
  t.is(spill.appendToSpillFile(first, Uint8Array.of(3, 4)), 2);
  t.deepEqual(spill.readSpillFile(structuredClone(first), 1, 4), Uint8Array.of(2, 3, 4));
  t.throws(() => spill.appendToSpillFile(second, new Uint8Array(1021)), { message: /flintframe.spill.limit/ });
  spill.removeSpillFile(first);
  t.is(spill.appendToSpillFile(second, new Uint8Array(1024)), 0);
  if (process.platform !== 'win32') t.is(statSync(folder.path).mode & 0o777, 0o700);
  spill.closeSpillFolder(folder);
  t.deepEqual(readdirSync(path()), []);
  t.throws(() => spill.appendToSpillFile(first, new Uint8Array(0)), { message: /SPILL_FAILED/ });
});

test.serial('a full disk is a SparkError that names the folder and the setting', (t) => {
  const folder = spill.openSpillFolder(rightsWith({ directory: folderWith(t)() }));
  const { writeFileSync } = fs;
  t.teardown(() => (fs.writeFileSync = writeFileSync));
  fs.writeFileSync = () => {
    throw new Error('ENOSPC: no space left on device');
  };
  const append = () => spill.appendToSpillFile(spill.createSpillFile(folder), Uint8Array.of(1));
  t.throws(append, { message: /SPILL_FAILED.*flintframe-.*no space left.*flintframe.spill.directory/ });
});

test.serial('spilling needs file access or a named folder, and a limit above 0, which SQL cannot set', (t) => {
  const cases = [[{}], [{ limit: '0' }], [{}, false], [{ directory: 'named' }, false]];
  t.deepEqual(
    cases.map((given) => spill.canSpill(rightsWith(...given))),
    [true, false, false, true],
  );
  for (const key of ['directory', 'limit'])
    t.throws(() => new Session().sql(`SET flintframe.spill.${key} = 1`), { message: /CANNOT_MODIFY_CONFIG/ });
});
