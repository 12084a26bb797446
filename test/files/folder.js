import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Makes a folder with some files for one test, and gives the function that makes paths inside it. */
export function folderWith(t, files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return (name = '') => join(root, name);
}

export function cells(df) {
  const { fields } = df.schemaSync();
  return df.collectSync({ dates: 'string' }).map((row) => fields.map(({ name }) => row[name]));
}
