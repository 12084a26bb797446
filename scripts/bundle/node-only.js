// Lets a bundler for browsers drop what only threads and disks need. An export whose comment has the tag `@nodeOnly` stays
// in the first chunk, but its users reach it through the import `#node-only`. In Node that leads straight back. Elsewhere
// it leads to a stub, and nothing refers to the code. So call such an export only where `platform.threads` or
// `platform.files` is sure to exist, and do not read it while a module loads.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const TAGGED = /@nodeOnly\s+\*\/\nexport (?:function\*?|class|const) (\w+)/g;
const [PRESENT, ABSENT] = ['node-only', 'node-only-absent'];

const exportOf = (names, from) => `export { ${names.join(', ')} } from ${JSON.stringify(from)};`;
const stubsOf = (names) => `
  function absent() { throw new Error('Only Node has this part of flintframe.'); }
  export { ${names.map((name) => `absent as ${name}`).join(', ')} };`;

/**
 * An esbuild plugin.
 * @param paths The modules that load at once.
 */
export function nodeOnly(index, paths) {
  const namesIn = (path) => Array.from(readFileSync(path, 'utf8').matchAll(TAGGED), ([, name]) => name);
  const tagged = new Map(paths.map((path) => [path, namesIn(path)]).filter(([, names]) => names.length > 0));
  function sourceOf(path) {
    if (path === ABSENT) return stubsOf([...tagged.values()].flat());
    if (path !== PRESENT) return `export * from ${JSON.stringify(path)}; ${exportOf(tagged.get(path), '#node-only')}`;
    return `import './${index}'; ${[...tagged].map(([from, names]) => exportOf(names, from)).join('')}`;
  }
  return {
    name: PRESENT,
    setup(plugin) {
      plugin.onResolve({ filter: /^node-only/ }, ({ path }) => ({ path, namespace: PRESENT }));
      plugin.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
        const target = resolve(resolveDir, path.replace(/js$/, 'ts'));
        return tagged.has(target) ? { path: target, namespace: PRESENT } : undefined;
      });
      plugin.onLoad({ filter: /./, namespace: PRESENT }, ({ path }) => ({ contents: sourceOf(path), resolveDir: '.' }));
    },
  };
}
