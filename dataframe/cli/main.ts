#!/usr/bin/env node
// The command `flintframe`.
import { createRequire } from 'node:module';
import { wrongUsage } from '../../lib/errors/command-line.js';
import { SparkError } from '../../lib/errors/spark-error.js';
import { quoteIfNeeded } from '../../lib/types/type-text.js';
import { Session } from '../index.js';
import { HELP, type Invocation, invocationOf } from './arguments.js';
import { STANDARD_INPUT, bytesOf, createViews, inputsOf, isData } from './inputs.js';
import { inert, print, printError } from './output.js';
import { rowTypesText } from './row-types.js';
import { type Opener, runScript } from './script.js';
import { Shell } from './shell.js';

const STATUS = { failed: 1, wrongUsage: 2, interrupted: 130 };

const version = (): string => (createRequire(import.meta.url)('../package.json') as { version: string }).version;

async function sessionOf({ connect }: Invocation): Promise<Session & { close?(): unknown }> {
  return connect === undefined ? new Session() : (await import('flintframe/connect')).connect(connect);
}

async function run(invocation: Invocation, signal: AbortSignal): Promise<void> {
  const { query, queryFile, reading, output } = invocation;
  if (invocation.help) return print(`${HELP}\n`);
  if (invocation.version) return print(`${version()}\n`);
  const inputs = inputsOf(invocation.files);
  const scriptPath = query === undefined && !invocation.types ? (queryFile ?? STANDARD_INPUT) : undefined;
  if ([scriptPath, ...inputs.map(({ path }) => path)].filter((path) => path === STANDARD_INPUT).length > 1)
    throw wrongUsage('Standard input can be read once: as one view of a query, or as the statements.');
  const isShell = query === undefined && queryFile === undefined && process.stdin.isTTY;
  if (isShell && output.path !== undefined) throw wrongUsage('--output needs a query.');

  const session = await sessionOf(invocation);
  try {
    for (const [key, value] of Object.entries(invocation.conf)) session.conf.set(key, value);
    const isRemote = invocation.connect !== undefined;
    const open: Opener = (files, stop) => createViews(session, files, reading, isRemote, stop);
    await open(inputs, signal);
    if (invocation.types) {
      const schemaOf = async (name: string) =>
        [name, await session.table(quoteIfNeeded(name)).schema({ signal })] as const;
      await print(rowTypesText(await Promise.all(inputs.map(({ name }) => schemaOf(name)))));
    } else if (isShell) await new Shell(session, output, open).run(`flintframe ${version()}`);
    else {
      const script = query ?? new TextDecoder().decode(await bytesOf(queryFile ?? STANDARD_INPUT, signal));
      if (script.trim() === '') throw wrongUsage('There is no statement to run.');
      await runScript(session, script, output, open, signal);
    }
  } finally {
    await session.close?.();
  }
}

const stop = new AbortController();
function stopWith(status: number): void {
  process.exitCode ??= status;
  stop.abort();
}

process.once('SIGINT', () => stopWith(STATUS.interrupted));
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  const isClosed = error.code === 'EPIPE' || error.code === 'ECONNRESET';
  if (!isClosed && !stop.signal.aborted) process.stderr.write(`Cannot write the result: ${error.message}\n`);
  stopWith(isClosed ? 0 : STATUS.failed);
});
process.removeAllListeners('warning').on('warning', ({ name, message }) => {
  if (name === 'FlintframeWarning') process.stderr.write(`Warning: ${inert(message)}\n`);
});

try {
  await run(invocationOf(process.argv.slice(2), isData), stop.signal);
} catch (error) {
  if (!stop.signal.aborted) printError(error);
  stopWith(error instanceof SparkError && error.condition === 'INVALID_USAGE' ? STATUS.wrongUsage : STATUS.failed);
}
// A pipe that the query did not read to its end would keep the process alive.
stop.abort();
