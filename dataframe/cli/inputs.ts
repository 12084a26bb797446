// Makes views of the files that the command is given.
import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { addAbortSignal } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, gunzipSync } from 'node:zlib';
import { wrongUsage } from '../../lib/errors/command-line.js';
import { pathNotFound } from '../../lib/errors/files.js';
import { quoteName, quoteValue } from '../../lib/errors/text.js';
import { SIGNATURE_SIZE, formatOfContent, formatOfName, stemOf } from '../../lib/formats/recognize.js';
import { isGlob, isHidden } from '../../lib/storage/glob.js';
import { asFileError, guarded } from '../../lib/storage/stored.js';
import { quoteIfNeeded } from '../../lib/types/type-text.js';
import type { Session } from '../session.js';
import type { Reading } from './arguments.js';

export const STANDARD_INPUT = '-';

export interface Input {
  readonly name: string;
  readonly path: string;
}

const hasScheme = (path: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(path);
const withoutQuery = (path: string): string => (hasScheme(path) ? path.replace(/[?#].*/s, '') : path);

/** What exists, or looks like a path: it has a dot, a slash or `=`, and no blank, quote or bracket. */
export function isData(argument: string): boolean {
  return existsSync(argument.replace(/^\w+=/, '')) || /^(?=[^\s'"`(]*$)(-$|.*[./=])/.test(argument);
}

function inputOf(argument: string): Input {
  const named = existsSync(argument) ? null : /^(\w+)=(.+)$/s.exec(argument);
  if (named) return { name: named[1], path: named[2] };
  if (argument === STANDARD_INPUT) return { name: 'stdin', path: argument };
  const parts = withoutQuery(hasScheme(argument) ? argument : resolve(argument).replaceAll(sep, '/')).split('/');
  const glob = existsSync(argument) ? -1 : parts.findIndex(isGlob);
  return { name: stemOf(parts.slice(0, glob < 0 ? undefined : glob).join('/')), path: argument };
}

export function inputsOf(files: readonly string[]): Input[] {
  const inputs = new Map<string, Input>();
  for (const input of files.map(inputOf)) {
    const other = inputs.get(input.name.toLowerCase());
    if (other) {
      const both = `${quoteValue(other.path)} and ${quoteValue(input.path)}`;
      throw wrongUsage(`${both} would both be the view ${quoteName(input.name)}. Name one with NAME=FILE.`);
    }
    inputs.set(input.name.toLowerCase(), input);
  }
  return [...inputs.values()];
}

/** The first `most` bytes of a file, or all of a file, a pipe or standard input. */
export async function bytesOf(path: string, signal: AbortSignal, most?: number): Promise<Uint8Array> {
  if (path !== STANDARD_INPUT && !existsSync(path)) throw pathNotFound(path);
  try {
    const stream = path === STANDARD_INPUT ? process.stdin : createReadStream(path, { end: most && most - 1 });
    return await buffer(addAbortSignal(signal, stream));
  } catch (error) {
    throw asFileError(error, path);
  }
}

function formatOfBytes(path: string, bytes: Uint8Array): string {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return formatOfContent(bytes);
  const head = bytes.subarray(0, SIGNATURE_SIZE);
  return formatOfContent(guarded(path, () => gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH })));
}

function firstFileIn(path: string): string | undefined {
  if (!statSync(path).isDirectory()) return path;
  for (const name of readdirSync(path).sort()) {
    const file = isHidden(name) ? undefined : firstFileIn(join(path, name));
    if (file) return file;
  }
  return undefined;
}

interface Found {
  readonly data: string | Uint8Array;
  format(): Promise<string | undefined> | string | undefined;
}

async function find(path: string, isRemote: boolean, signal: AbortSignal): Promise<Found> {
  const byName = { data: path, format: () => formatOfName(withoutQuery(path)) };
  if (path !== STANDARD_INPUT) {
    if (isRemote || hasScheme(path) || (isGlob(path) && !existsSync(path))) return byName;
    if (!existsSync(path)) throw pathNotFound(path);
    const status = statSync(path);
    if (status.isFile() || status.isDirectory()) {
      const format = async (file = guarded(path, () => firstFileIn(path))): Promise<string | undefined> =>
        file && (formatOfName(file) ?? formatOfBytes(file, await bytesOf(file, signal, SIGNATURE_SIZE)));
      return { data: path, format };
    }
  }
  // A pipe can be read only once, and a query may read its input several times.
  const data = await bytesOf(path, signal);
  return { data, format: () => formatOfName(path) ?? formatOfBytes(path, data) };
}

/** @param isRemote Paths are those of a server. */
export async function createViews(
  session: Session,
  inputs: readonly Input[],
  reading: Reading,
  isRemote: boolean,
  signal: AbortSignal,
): Promise<void> {
  for (const { name, path } of inputs) {
    const found = await find(path, isRemote, signal);
    const format = reading.format ?? (await found.format());
    if (!format) throw wrongUsage(`The format of ${quoteValue(withoutQuery(path))} is unknown. Give --input-format.`);
    session.read.format(format).options(reading.options).load(found.data).createOrReplaceTempView(quoteIfNeeded(name));
  }
}
