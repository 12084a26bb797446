// A copy of the package as real CommonJS, for loaders such as Jest's, which cannot `require` an ES module. The others
// are led to the ES modules by package.json's conditions, so a program that uses both ways has one Column class.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { build } from 'esbuild';
import { entries } from './entries.js';

const BUNDLE = 'commonjs.cjs';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const beside = (path) => `./${posix.relative('dist', path)}`;

function offersCommonJs(name) {
  const { type, exports } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return type !== 'module' || JSON.stringify(exports ?? {}).includes('"require"');
}

function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${posix.basename(folder)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
}

/** Source for an object that loads each of some modules when it is asked for. */
const loaders = (names) => `{ ${names.map((name) => `'${name}': () => require('${name}')`).join(', ')} }`;

/** Node's platform, but for the libraries that load on first use, which must come through this loader. */
function platformSource() {
  const built = readdirSync('dist').filter((name) => name.endsWith('.js'));
  const texts = built.map((name) => readFileSync(`dist/${name}`, 'utf8'));
  const names = new Set(texts.flatMap((text) => text.match(/(?<=lazyLibrary\(\s*")[^"]+/g) ?? []));
  return `
    import { platform as node } from './platform-node.js';
    const libraries = ${loaders([...names])};
    export const platform = { ...node, loadSync: (name) => libraries[name]?.() ?? node.loadSync(name) };`;
}

export async function writeCommonJs() {
  const resolveDir = resolve('dist');
  const platform = {
    name: 'platform',
    setup(plugin) {
      plugin.onResolve({ filter: /^#platform$/ }, ({ path }) => ({ path, namespace: 'platform' }));
      plugin.onLoad({ filter: /./, namespace: 'platform' }, () => ({ contents: platformSource(), resolveDir }));
    },
  };
  const { metafile } = await build({
    stdin: { contents: `module.exports = ${loaders(entries.map(({ esm }) => beside(esm.default)))};`, resolveDir },
    outfile: `dist/${BUNDLE}`,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    external: Object.keys(dependencies).filter(offersCommonJs),
    supported: { 'dynamic-import': false },
    // With no address there is no worker to start, whose messages would come from outside such a loader's sandbox.
    define: { 'import.meta.url': 'undefined' },
    plugins: [platform],
    tsconfigRaw: {},
    metafile: true,
    logLevel: 'warning',
  });
  const folders = Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const bundled = new Set(['node_modules/immutable', ...folders]);
  writeFileSync('dist/bundled-licences.txt', [...bundled].map(licenceOf).join('\n\n'));

  for (const { esm, cjs } of entries) {
    writeFileSync(cjs.default, `module.exports = require('./${BUNDLE}')['${beside(esm.default)}']();\n`);
    const note = '// @ts-ignore Before 5.8, TypeScript objects to requiring an ES module, but takes its types.';
    writeFileSync(cjs.types, `${note}\nexport * from '${beside(esm.types).replace(/\.d\.ts$/, '.js')}';\n`);
  }
}
