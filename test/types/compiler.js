// Compiles programs against the built declarations, as a user's compiler would.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const PROGRAMS = fileURLToPath(new URL('programs', import.meta.url));

const OPTIONS = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

const pathOf = (name) => join(PROGRAMS, name).replaceAll('\\', '/');

/** @param sources The text of each file, by a name inside `programs/`. One with no text is read from there. */
export function compile(sources) {
  const texts = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  const read = (path) => texts.get(path) ?? ts.sys.readFile(path);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    readFile: read,
    fileExists: (path) => texts.has(path) || ts.sys.fileExists(path),
    getCompilationSettings: () => OPTIONS,
    getScriptFileNames: () => [...texts.keys()],
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(read(path) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const errorsIn = (path) =>
    [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)].map(
      ({ file, start, messageText }) => {
        const { line } = file.getLineAndCharacterOfPosition(start);
        return {
          line,
          code: file.text.split('\n')[line].trim(),
          message: ts.flattenDiagnosticMessageText(messageText, '\n'),
        };
      },
    );
  const after = (name, text) => read(pathOf(name)).indexOf(text) + text.length;
  return {
    errors: (name) => errorsIn(pathOf(name)),
    errorsInDeclarations: () =>
      service
        .getProgram()
        .getSourceFiles()
        .filter(({ fileName }) => fileName.includes('/dist/types/'))
        .flatMap(({ fileName }) => errorsIn(fileName)),
    /** What an editor offers right after `text`. */
    completions: (name, text) =>
      service.getCompletionsAtPosition(pathOf(name), after(name, text), {})?.entries.map((entry) => entry.name),
    /** What an editor shows for the name that ends `text`. */
    hover: (name, text) =>
      ts
        .displayPartsToString(service.getQuickInfoAtPosition(pathOf(name), after(name, text) - 1).displayParts)
        .replace(/\s+/g, ' '),
    instantiations: () => service.getProgram().getInstantiationCount(),
  };
}
