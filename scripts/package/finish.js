// After tsc: names the functions' parameters, drops the declarations that no entry reaches, and adds the entries for `require`.
import { readdirSync, rmSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { nameParameters } from '../reference/name-parameters.js';
import { publicDeclarations } from './declarations.js';
import { entries } from './entries.js';

nameParameters('dist/types');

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
}

// `require` loads the same ES modules, so a program that uses both ways has one Column class and one default Session.
const linkTo = (from, to) => `./${posix.relative(posix.dirname(from), to)}`;
for (const { esm, cjs } of entries) {
  writeFileSync(cjs.default, `module.exports = require('${linkTo(cjs.default, esm.default)}');\n`);
  writeFileSync(cjs.types, `export * from '${linkTo(cjs.types, esm.types).replace(/\.d\.ts$/, '.js')}';\n`);
}
