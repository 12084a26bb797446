import { readFileSync } from 'node:fs';

const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The package's entries: what users import, and the files that `import` and `require` lead to. */
export const entries = Object.entries(exports)
  .filter(([, targets]) => targets.import)
  .map(([path, targets]) => ({ specifier: name + path.slice(1), esm: targets.import, cjs: targets.require }));
