import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { functionComments } from '../reference/comments.js';

const NAMESPACE = 'plain-catalogue';

/** Leads a module's namespace of the functions to the one plain object. */
export function withPlainCatalogue(source) {
  return source
    .replace("import * as catalogue from './catalogue.js';", `import { catalogue } from '${NAMESPACE}';`)
    .replace(
      "export * as functions from '../functions/index.js';",
      `export { catalogue as functions } from '${NAMESPACE}';`,
    );
}

/**
 * An esbuild plugin. esbuild makes a namespace of a getter for each name, and registering the functions would compile
 * hundreds of those at start-up.
 */
export const plainCatalogue = {
  name: NAMESPACE,
  setup(plugin) {
    const members = [...functionComments().keys()].sort().map((name) => `${name}: all.${name}`);
    plugin.onResolve({ filter: /^plain-catalogue$/ }, ({ path }) => ({ path, namespace: NAMESPACE }));
    plugin.onLoad({ filter: /./, namespace: NAMESPACE }, () => ({
      contents: `import * as all from './catalogue.js'; export const catalogue = { ${members.join(', ')} };`,
      resolveDir: resolve('functions'),
    }));
    plugin.onLoad({ filter: /functions.built-ins\.ts$/ }, ({ path }) => ({
      contents: withPlainCatalogue(readFileSync(path, 'utf8')),
      loader: 'ts',
    }));
  },
};
