// Writes api-report.txt: every export, and every type that one refers to. With --print, it prints it instead.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';
import { publicDeclarations } from './declarations.js';
import { entries } from './entries.js';

const program = publicDeclarations();
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const reported = new Set();
const referred = new Set();

const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter(
      ({ parent }) => !program.isSourceFileFromExternalLibrary(parent) && !program.isSourceFileDefaultLibrary(parent),
    );
}

function noteReferences(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol) referred.add(targetOf(symbol));
  ts.forEachChild(node, noteReferences);
}

/** Without paths, comments and private members, which may change while the API does not. */
function textOf(symbol) {
  reported.add(symbol);
  return statementsOf(symbol).map((node) => {
    noteReferences(node);
    return printer
      .printNode(ts.EmitHint.Unspecified, node, node.parent)
      .replace(/^(export )?(declare )?/, '')
      .replace(/import\("\.[^"]*"\)\./g, '')
      .replace(/^ *private .*\n/gm, '');
  });
}

function exportsOf(module) {
  return checker
    .getExportsOfModule(module)
    .toSorted((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap((exported) => {
      const symbol = targetOf(exported);
      if (reported.has(symbol))
        return [`${exported.name}: see ${symbol.flags & ts.SymbolFlags.ValueModule ? 'its entry' : symbol.name}`];
      if (symbol.flags & ts.SymbolFlags.ValueModule)
        return [`namespace ${exported.name} {`, ...exportsOf(symbol).map((text) => text.replace(/^/gm, '    ')), '}'];
      return textOf(symbol).map((text) => (exported.name === symbol.name ? text : `${exported.name}: ${text}`));
    });
}

const modules = entries.map(({ esm }) => checker.getSymbolAtLocation(program.getSourceFile(esm.types)));
modules.forEach((module) => reported.add(module));
const sections = entries.map(({ specifier }, index) => [`## ${specifier}`, ...exportsOf(modules[index])]);
const others = [];
for (const symbol of referred) if (!reported.has(symbol)) others.push(...textOf(symbol));
sections.push(['## Not exported, but named by the above', ...others.sort()]);

const report = `# The public API. \`npm run api\` writes this file.\n\n${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
if (process.argv.includes('--print')) process.stdout.write(report);
else writeFileSync('api-report.txt', report);
