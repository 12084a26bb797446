// Makes views of the files that the command is given.
import { createReadStream, existsSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { type Readable, addAbortSignal } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { wrongUsage } from '../../lib/errors/command-line.js';
import { pathNotFound } from '../../lib/errors/files.js';
import { quoteName, quoteValue } from '../../lib/errors/text.js';
import { DELTA, deltaTableAround } from '../../lib/formats/delta/detect.js';
import { SIGNATURE_SIZE, formatOfContent, formatOfName, stemOf } from '../../lib/formats/recognize.js';
import { isGlob } from '../../lib/storage/glob.js';
import { readBytes } from '../../lib/storage/source.js';
import { type StoreRights, isUrl, storeFor } from '../../lib/storage/store.js';
import { type Stored, asFileError } from '../../lib/storage/stored.js';
import { storedStream } from '../../lib/storage/streams.js';
import { sourceOf } from '../../lib/storage/unpack.js';
import { type Task, runAsync } from '../../lib/task.js';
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

function streamOf(path: string, signal: AbortSignal): Readable {
  if (path !== STANDARD_INPUT && !existsSync(path)) throw pathNotFound(path);
  return addAbortSignal(signal, path === STANDARD_INPUT ? process.stdin : createReadStream(path));
}

/** All of a file, a pipe or standard input. */
export async function bytesOf(path: string, signal: AbortSignal): Promise<Uint8Array> {
  try {
    return await buffer(streamOf(path, signal));
  } catch (error) {
    throw asFileError(error, path);
  }
}

function* formatOfFile(file: Stored, { settings }: StoreRights): Task<string> {
  return (
    formatOfName(file.name) ?? formatOfContent(yield* readBytes(sourceOf(file, settings).chunks(), SIGNATURE_SIZE))
  );
}

function* formatAt(input: string, rights: StoreRights): Task<string | undefined> {
  const store = yield* storeFor(input, rights);
  const path = store.absolute(input);
  const status = yield* store.status(path);
  if (!status) throw pathNotFound(path);
  if (status.isFolder && (yield* deltaTableAround(store, path, false)) === path) return DELTA;
  const first = status.isFolder ? (yield* store.walk(path)).at(0) : { ...status, path };
  return first && (yield* formatOfFile(store.file(first.path, first), rights));
}

interface Found {
  readonly data: string | Readable;
  format(): Promise<string | undefined> | string | undefined;
}

function find(path: string, rights: StoreRights, isRemote: boolean, signal: AbortSignal): Found {
  const named = formatOfName(withoutQuery(path));
  if (path !== STANDARD_INPUT) {
    if (isRemote || isUrl(path) || (isGlob(path) && !existsSync(path))) return { data: path, format: () => named };
    if (hasScheme(path)) return { data: path, format: () => named ?? runAsync(formatAt(path, rights), signal) };
    if (!existsSync(path)) throw pathNotFound(path);
    const status = statSync(path);
    if (status.isFile() || status.isDirectory())
      return { data: path, format: () => runAsync(formatAt(path, rights), signal) };
  }
  const data = streamOf(path, signal).on('error', () => undefined);
  return { data, format: () => named ?? runAsync(formatOfFile(storedStream(data, rights), rights), signal) };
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
    const found = find(path, session.backend, isRemote, signal);
    const format = reading.format ?? (await found.format());
    if (!format) throw wrongUsage(`The format of ${quoteValue(withoutQuery(path))} is unknown. Give --input-format.`);
    session.read.format(format).options(reading.options).load(found.data).createOrReplaceTempView(quoteIfNeeded(name));
  }
}
