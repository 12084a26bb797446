// What an editor shows of each function, from the built declarations.
import test from 'ava';
import ts from 'typescript';
import { functionComments } from '../../scripts/reference/comments.js';

const ENTRY = 'dist/types/functions/index.d.ts';
const USES = 'test/reference/functions-as-values.ts';
const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] };
const program = ts.createProgram([ENTRY, USES], options);
const checker = program.getTypeChecker();
const exported = checker.getSymbolAtLocation(program.getSourceFile(ENTRY));

function shownParameters(name) {
  const overloads = checker.getTypeOfSymbol(checker.tryGetMemberInModuleExports(name, exported)).getCallSignatures();
  const [signature] = overloads.toSorted((a, b) => b.parameters.length - a.parameters.length);
  const bounded = overloads.filter(({ declaration }) => !ts.hasRestParameter(declaration));
  const fewest = Math.min(...bounded.map(({ parameters }) => parameters.length));
  return signature.parameters.map((parameter, index) => ({
    name: parameter.name,
    text: ts.displayPartsToString(parameter.getDocumentationComment(checker)),
    optional: index >= fewest || checker.isOptionalParameter(parameter.valueDeclaration),
    rest: ts.isRestParameter(parameter.valueDeclaration),
  }));
}

test('every function has the parameters of its comment, each with a text', (t) => {
  for (const { name, parameters } of functionComments().values()) {
    const shape = (list) => list.map((parameter) => ({ ...parameter, text: parameter.text !== '' }));
    t.deepEqual(shape(shownParameters(name)), shape(parameters), name);
  }
});

test('a parameter says when a string is no name of a column', (t) => {
  const [text, pattern] = shownParameters('regexp_extract');
  t.deepEqual([text.name, text.text], ['text', 'The text to search.']);
  t.regex(pattern.text, /A string is text, not a column's name\.$/);
});

test('functions can be chosen, passed on, and given spread arguments', (t) => {
  const errors = program.getSemanticDiagnostics(program.getSourceFile(USES));
  t.deepEqual(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    [],
  );
});

test("a call's result is shown as a Column", (t) => {
  const result = checker.tryGetMemberInModuleExports(
    'result',
    checker.getSymbolAtLocation(program.getSourceFile(USES)),
  );
  t.regex(checker.typeToString(checker.getTypeOfSymbol(result)), /^Column<string, "code", /);
});
