// A bundle for browsers has no node:crypto, so it takes digests and AES from packages.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import test from 'ava';
import { build } from 'esbuild';
import { sql } from 'flintframe';

const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
let browser;

test.before(async () => {
  const entry = fileURLToPath(import.meta.resolve('flintframe'));
  const outExtension = { '.js': '.mjs' };
  const options = { bundle: true, splitting: true, format: 'esm', platform: 'browser', logLevel: 'error' };
  // The project's tsconfig would point #platform at Node's sources.
  await build({ ...options, tsconfigRaw: '{}', entryPoints: { bundle: entry }, outdir: folder, outExtension });
  browser = await import(pathToFileURL(join(folder, 'bundle.mjs')).href);
});

test.after.always(() => rmSync(folder, { recursive: true }));

const TEXTS = "FROM (SELECT repeat('é', int(id)) AS text FROM range(70))";

test('digests agree with Node', async (t) => {
  const query = `SELECT md5(text), sha1(text), ${[224, 256, 384, 512].map((bits) => `sha2(text, ${bits})`)} ${TEXTS}`;
  t.deepEqual(await browser.sql(query).collect(), await sql(query).collect());
});

for (const [mode, iv, aad] of [
  ['ECB', '', ''],
  ['CBC', 'sixteen byte iv.', ''],
  ['GCM', 'twelve bytes', 'header'],
]) {
  test(`AES ${mode} agrees with Node, for right and wrong keys`, async (t) => {
    for (const length of [16, 24, 32]) {
      const sealed = `aes_encrypt(text, repeat('k', ${length}), '${mode}', 'DEFAULT', '${iv}', '${aad}')`;
      const opened = (letter) =>
        `try_aes_decrypt(${sealed}, repeat('${letter}', ${length}), '${mode}', 'DEFAULT', '${aad}')`;
      const query = `SELECT hex(${sealed}) AS sealed, string(${opened('k')}) = text AS same, hex(${opened('x')}) AS wrong ${TEXTS}`;
      const rows = await browser.sql(query).collect();
      t.deepEqual(rows, await sql(query).collect());
      t.true(rows.every((row) => row.same));
    }
  });
}
