import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import test from 'ava';
import { build } from 'esbuild';
import { entries } from '../../scripts/package/entries.js';

const require = createRequire(import.meta.url);

for (const { specifier } of entries) {
  test(`import and require give the same ${specifier}`, async (t) => {
    const [imported, required] = [await import(specifier), require(specifier)];
    t.not(Object.keys(imported).length, 0);
    t.deepEqual(
      Object.keys(imported).filter((name) => imported[name] !== required[name]),
      [],
    );
  });
}

test('the built files import exactly the declared dependencies', async (t) => {
  const built = (pattern) =>
    readdirSync('dist', { recursive: true })
      .filter((name) => pattern.test(name))
      .map((name) => `dist/${name}`);
  const { metafile } = await build({
    entryPoints: built(/^[^/]+\.js$/),
    outdir: 'unused',
    bundle: true,
    external: ['*'],
    format: 'esm',
    write: false,
    metafile: true,
  });
  const packages = [
    'immutable', // It is built in.
    ...Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path)),
    ...built(/\.d\.ts$/).flatMap((name) => readFileSync(name, 'utf8').match(/(?<=^import .* from ')[^']+/gm) ?? []),
  ]
    .map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)[0])
    .filter((name) => !/^([.#<]|node:|flintframe$)/.test(name));
  t.deepEqual([...new Set(packages)].sort(), Object.keys(require('flintframe/package.json').dependencies).sort());
});

test('the built modules are ASCII, so a page need name no charset', (t) => {
  const modules = readdirSync('dist').filter((name) => name.endsWith('.js'));
  t.deepEqual(
    modules.filter((name) => readFileSync(`dist/${name}`).some((byte) => byte > 0x7f)),
    [],
  );
});
