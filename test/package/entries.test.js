import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import test from 'ava';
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

test('the built files import exactly the declared dependencies', (t) => {
  const built = readdirSync('dist', { recursive: true }).filter((name) => /\.(js|d\.ts)$/.test(name));
  const imports = /^(?:import .*|export .*|\}) from ["']([^"']+)["'];$|\bimport\(["']([^"']+)["']\)/gm;
  const packages = built
    .flatMap((name) => [...readFileSync(`dist/${name}`, 'utf8').matchAll(imports)])
    .map(([, named, loaded]) => /^(@[^/]+\/)?[^/]+/.exec(named ?? loaded)[0])
    .filter((name) => !/^([.#]|node:|flintframe$)/.test(name));
  t.deepEqual([...new Set(packages)].sort(), Object.keys(require('flintframe/package.json').dependencies).sort());
});
