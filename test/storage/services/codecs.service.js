import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import test from 'ava';
import { read } from 'flintframe';
import { folderWith } from '../../files/folder.js';
import { runPython } from './python.js';

test('what libbz2, liblzma and libzstd pack is unpacked byte for byte', async (t) => {
  for (const [path, digest] of Object.entries(runPython('write_packed.py', folderWith(t)()))) {
    const [row] = await read.text(readFileSync(path), { wholetext: true, encoding: 'ISO-8859-1' }).collect();
    t.is(
      createHash('sha256')
        .update(row?.value ?? '', 'latin1')
        .digest('hex'),
      digest,
      path,
    );
  }
});
