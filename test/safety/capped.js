// Runs code in a process of its own with a small heap, so that a missing limit is a crash that a test can see. It is told
// that the machine is small too, and spilling is off, or an endless query would fill the memory or the disk first.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const program = (scenario, input, megabytes) => `
  import os from 'node:os';
  import * as flintframe from 'flintframe';
  os.totalmem = () => ${3 * megabytes * 2 ** 20};
  const session = new flintframe.Session({ conf: { 'flintframe.spill.limit': 0 } });
  const context = { ...flintframe, F: flintframe.functions, session, input: ${JSON.stringify(input)} };
  const outcome = await Promise.resolve(context).then(${scenario}).then(
    (value) => ({ value }),
    (error) => ({ condition: error.condition ?? error.name, message: error.message }),
  );
  const [{ answer }] = await session.sql('SELECT 42 AS answer').collect();
  console.log(JSON.stringify({ ...outcome, stillWorks: answer === 42 }));`;

/**
 * Gives `{ value }` or `{ condition, message }`, and whether the Session `stillWorks`.
 * @param scenario A function that uses nothing from around it. It gets the exports, `F`, a `session` and `input`.
 */
export function underSmallHeap(scenario, input, megabytes = 512) {
  const text = program(scenario, input, megabytes);
  const flags = [`--max-old-space-size=${megabytes}`, '--expose-gc', '--input-type=module', '--eval', text];
  return promisify(execFile)(process.execPath, flags, { cwd: ROOT, timeout: 120_000 }).then(
    ({ stdout }) => JSON.parse(stdout),
    ({ signal, code }) => ({ condition: 'CRASH', message: `The process ended with ${signal ?? code}.` }),
  );
}
