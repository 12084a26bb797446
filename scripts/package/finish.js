// After tsc: names the functions' parameters, drops the declarations that no entry reaches, and adds the entries for `require`.
import { readFileSync, readdirSync, rmSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { nameParameters } from '../reference/name-parameters.js';
import { alignTypeParameters } from './align-type-parameters.js';
import { writeCommonJs } from './commonjs.js';
import { publicDeclarations } from './declarations.js';

nameParameters('dist/types');
alignTypeParameters('dist/types');

/** Before 5.7 TypeScript's typed arrays take no argument, and this one is the default. An example's mark is for tests. */
const forUsers = (text) => text.replaceAll('Array<ArrayBufferLike>', 'Array').replaceAll(' // ours: ', ' // ');

const reached = new Set(
  publicDeclarations()
    .getSourceFiles()
    .map(({ fileName }) => resolve(fileName)),
);
// In reverse order, a folder comes after its files.
for (const name of readdirSync('dist/types', { recursive: true }).sort().reverse()) {
  const path = resolve('dist/types', name);
  if (statSync(path).isDirectory()) {
    if (readdirSync(path).length === 0) rmdirSync(path);
  } else if (!reached.has(path)) rmSync(path);
  else writeFileSync(path, forUsers(readFileSync(path, 'utf8')));
}

await writeCommonJs();
