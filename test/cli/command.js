// Runs the built command in a folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const PETS = 'name,kind,age\nRex,dog,3\nTom,cat,5\nFido,dog,8\n';

export function folderWith(t, files = { 'pets.csv': PETS }) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** With `terminal`, the command takes its three pipes for a terminal. */
export function start(folder, args, { terminal = false } = {}) {
  const pretence = terminal ? ['--import', new URL('pretend-terminal.js', import.meta.url).href] : [];
  const env = { ...process.env, TERM: 'xterm', FLINTFRAME_HISTORY: join(folder, 'history') };
  const options = { cwd: folder, env, timeout: 60_000, killSignal: 'SIGKILL' };
  const child = spawn(process.execPath, [...pretence, COMMAND, ...args], options);
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  const seen = { stdout: 0, stderr: 0 };

  /** Waits for text that comes after the last that was waited for. */
  async function until(text, name = 'stdout') {
    while (!printed[name].includes(text, seen[name])) {
      if (await Promise.race([once(child[name], 'data').then(() => false), ended]))
        throw new Error(`No ${text} in ${JSON.stringify(printed).slice(0, 1000)}`);
    }
    seen[name] = printed[name].indexOf(text, seen[name]) + text.length;
  }
  return { child, ended, until };
}

export function run(folder, args, input = '', options = {}) {
  const { child, ended } = start(folder, args, options);
  child.stdin.on('error', () => {}).end(input);
  return ended;
}
