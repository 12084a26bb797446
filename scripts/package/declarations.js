import { existsSync } from 'node:fs';
import ts from 'typescript';
import { entries } from './entries.js';

/** The built declarations that the entries reach. */
export function publicDeclarations() {
  const roots = entries.map(({ esm }) => esm.types);
  if (!roots.every((root) => existsSync(root))) throw new Error('The declarations are missing: run `npm run build`.');
  return ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] });
}
