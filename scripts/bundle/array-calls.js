// Keeps V8 from inlining the methods of arrays into the code between the engine's loops, by calling them by name through
// one function. That code handles a few columns or nodes at a time, and compiling the inlined methods took a tenth of the
// time of a query on files.
import { resolve } from 'node:path';
import ts from 'typescript';

export const CALLER = resolve('scripts/bundle/call-method.js');
const FOLDERS =
  /[\\/]lib[\\/](analyze|execute|expression|formats[\\/]parquet|optimize|physical|plan|threads|vector)[\\/]/;
/** Not `every` and `forEach`, which go over the rows of boxed columns. */
const METHODS = new Set(['map', 'filter', 'reduce', 'some', 'find']);

function isArrayCall(node) {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || !ts.isPropertyAccessExpression(node.expression))
    return false;
  const { name, expression: receiver } = node.expression;
  // Searches in text are called `find` too, and run for each row.
  if (name.text === 'find' && !node.arguments.some(ts.isArrowFunction)) return false;
  return METHODS.has(name.text) && receiver.kind !== ts.SyntaxKind.SuperKeyword;
}

/** All lines keep their numbers. */
export function withIndirectArrayCalls(text, path) {
  if (!FOLDERS.test(path)) return text;
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  let result = '';
  let done = 0;
  function replace(start, end, replacement) {
    result += text.slice(done, start) + replacement;
    done = end;
  }
  function visit(node) {
    if (!isArrayCall(node)) return ts.forEachChild(node, visit);
    const { name, expression: receiver } = node.expression;
    replace(node.getStart(file), node.getStart(file), 'callMethod(');
    visit(receiver);
    replace(name.pos - 1, node.arguments.pos, `, '${name.text}', `);
    node.arguments.forEach(visit);
  }
  visit(file);
  return done === 0 ? text : `${result}${text.slice(done)}\nimport { callMethod } from ${JSON.stringify(CALLER)};`;
}
