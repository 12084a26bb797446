// Before bundling: writes what DESCRIBE FUNCTION and the shell's .help need of the doc comments, as two modules.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { functionComments } from './comments.js';
import { helpOf, usagesOf } from './usage.js';

const FOLDER = new URL('../../functions/generated/', import.meta.url);
const HEADER = '// Written by scripts/reference/write-help.js from the doc comments.\n';

function writeModule(name, source) {
  const [file, text] = [new URL(name, FOLDER), `${HEADER}${source}\n`];
  if (!existsSync(file) || readFileSync(file, 'utf8') !== text) writeFileSync(file, text);
}

export function writeHelp() {
  // SQL ignores case, and where two names differ only in that, it has the one in lower case.
  const comments = [...functionComments().values()].filter(({ name }) => name === name.toLowerCase());
  const usages = comments.map((comment) => [comment.name, usagesOf(comment)]);
  const help = comments.map((comment) => [comment.name, helpOf(comment)]);
  mkdirSync(FOLDER, { recursive: true });
  writeModule('usages.ts', `export const USAGES = new Map<string, string[]>(${JSON.stringify(usages)});`);
  writeModule('help.ts', `export const HELP = new Map<string, string>(${JSON.stringify(help)});`);
}
