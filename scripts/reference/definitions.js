// What the definitions declare. The package does not export that, so this bundles and loads the source.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ENTRY = `
  export * as functions from './functions/index.ts';
  export { parameterOf } from './functions/define/parameter.ts';
  export { signatureOf } from './functions/define/registry.ts';
  export { describeExpectation } from './lib/types/type-class.ts';`;

async function loadSource() {
  // The bundle must lie inside the project to find its packages.
  const cache = join(ROOT, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'definitions-'));
  const outfile = join(folder, 'source.mjs');
  try {
    await build({
      stdin: { contents: ENTRY, resolveDir: ROOT },
      alias: { '#platform': './lib/platform/browser.ts' },
      absWorkingDir: ROOT,
      outfile,
      bundle: true,
      format: 'esm',
      packages: 'external',
    });
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** By name, for each function that SQL has too: its parameters, its result's type if that is fixed, and its clauses. */
export async function functionDefinitions() {
  const { functions, parameterOf, signatureOf, describeExpectation } = await loadSource();
  const described = (like) => {
    const parameter = parameterOf(like);
    return { ...parameter, type: describeExpectation(parameter.expected) };
  };
  const definitions = new Map();
  for (const [name, exported] of Object.entries(functions)) {
    const signature = signatureOf(exported);
    if (!signature) continue;
    const { args, rest, returns, names, clauses = [] } = signature;
    definitions.set(name, {
      parameters: args.map(described),
      rest: rest && described(rest),
      returns: returns && returns.kind !== 'computed' ? describeExpectation(returns) : undefined,
      names,
      clauses,
    });
  }
  return definitions;
}
