// A library that exports what it builds, compiled with `declaration` against the installed package.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import test from 'ava';
import ts from 'typescript';
import { PROGRAMS } from './compiler.js';

test('every inferred type can be named', (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const root = join(folder, 'library');
  for (const part of ['package.json', 'dist/types'])
    cpSync(part, join(root, 'node_modules/flintframe', part), { recursive: true });
  writeFileSync(join(root, 'index.mts'), readFileSync(join(PROGRAMS, 'exported.ts')));

  const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
  const errorsOf = (program) =>
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  const library = ts.createProgram([join(root, 'index.mts')], { ...options, declaration: true });
  t.deepEqual(errorsOf(library), []);
  library.emit();
  const imported = readFileSync(join(root, 'index.d.mts'), 'utf8').match(/(?<=import\(")[^"]+/g);
  t.deepEqual(
    imported.filter((path) => !/^(flintframe(\/types\/.+)?|decimal\.js)$/.test(path)),
    [],
  );
});
