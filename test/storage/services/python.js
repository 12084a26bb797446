import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const PYTHON = process.env.STORAGE_PYTHON;
export const script = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Runs a script of this folder, and gives the JSON that it prints. */
export const runPython = (name, ...args) =>
  JSON.parse(execFileSync(PYTHON, [script(name), ...args], { maxBuffer: 2 ** 28 }));
