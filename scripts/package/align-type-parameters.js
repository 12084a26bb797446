// A choice between generic methods, as in `column[operator](value)`, can be called only if their type parameters agree.
// This gives an unused type parameter to each method whose siblings need one more than it does.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ADDITIONS = [
  // As `and` and `or`, whose `this` the compiler gets wrong beside a method that declares none.
  [
    'functions/column.d.ts',
    /(<(?:const )?\w+ extends LiteralValue)>\(/g,
    '$1, _ extends string = string>(this: unknown, ',
  ],
  // As the overload of `head` for unions.
  ['dataframe/actions.d.ts', /( (?:head|take|tail)<[^,(]*)>\(/g, '$1, _ = unknown>('],
  // As the readers of files.
  ['dataframe/reader.d.ts', /(<Row = unknown)>\(/g, '$1, _ extends AnyArguments = AnyArguments>('],
];

export function alignTypeParameters(folder) {
  for (const [file, signature, aligned] of ADDITIONS) {
    const path = join(folder, file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(signature, aligned));
  }
}
