// Runs measure.js in a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Gives the engine's measurements by job, or `undefined` if it failed. */
export async function measureEngine(engine, options) {
  console.error(`Running ${engine}…`);
  const profile = options.profile ? ['--cpu-prof', `--cpu-prof-dir=${options.profile}`] : [];
  const child = fork(new URL('measure.js', import.meta.url), [JSON.stringify({ ...options, engine })], {
    execArgv: [...process.execArgv, '--expose-gc', ...profile],
  });
  const measurements = {};
  child.on('message', (message) => (measurements[message.job] = message));
  const [code] = await once(child, 'close');
  return code === 0 ? measurements : undefined;
}
