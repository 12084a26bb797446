// The commits and the checkpoints in a table's log, and which of them make a version.
import { utf8Text } from '../../bytes.js';
import { deltaLogGap, deltaVersionNotFound, notDeltaTable } from '../../errors/delta.js';
import { pathNotFound } from '../../errors/files.js';
import { baseName, childOf } from '../../storage/glob.js';
import { readBytes } from '../../storage/source.js';
import type { Entry } from '../../storage/store.js';
import { type Task, orNothing } from '../../task.js';
import { LOG_FOLDER } from './detect.js';
import type { Location } from './location.js';

/** A commit, or a checkpoint: classic, one of several parts, or named by a UUID. */
const LOG_FILE = /^(\d{20})\.(json|checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[^.]+\.(?:json|parquet)))$/;
const LARGEST_HINT = 2 ** 24;
/** Where the log cannot be listed, it is taken to end before this many missing versions in a row. */
const MISSING_AT_END = 3;

export interface Log {
  readonly commits: ReadonlyMap<number, Entry>;
  /** The files of one complete checkpoint, for each version that has any. */
  readonly checkpoints: ReadonlyMap<number, readonly Entry[]>;
  readonly latest: number;
}

/** What `_last_checkpoint` holds. */
interface Hint {
  readonly version: number;
  readonly parts?: number;
  readonly v2Checkpoint?: { readonly path?: string };
}

const padded = (value: number, digits = 20): string => String(value).padStart(digits, '0');
const commitName = (version: number): string => `${padded(version)}.json`;
export const logFolderOf = ({ root }: Location): string => childOf(root, LOG_FOLDER);

function logOf(entries: readonly Entry[]): Log {
  const commits = new Map<number, Entry>();
  const checkpoints = new Map<number, Entry[]>();
  const partial = new Map<string, Entry[]>();
  for (const entry of entries) {
    const [, version, kind, partCount] = LOG_FILE.exec(baseName(entry.path)) ?? [];
    if (kind === 'json') commits.set(Number(version), entry);
    // A checkpoint that is being written may be empty, or lack parts.
    else if (kind && entry.size > 0) {
      const key = partCount ? `${version} ${partCount}` : entry.path;
      const parts = [...(partial.get(key) ?? []), entry];
      partial.set(key, parts);
      if (parts.length === Number(partCount ?? 1)) checkpoints.set(Number(version), parts);
    }
  }
  const latest = [...commits.keys(), ...checkpoints.keys()].reduce((most, version) => Math.max(most, version), -1);
  return { commits, checkpoints, latest };
}

function* entryNamed(location: Location, name: string): Task<Entry | undefined> {
  const path = childOf(logFolderOf(location), name);
  const status = yield* location.store.status(path);
  return status && { ...status, path };
}

/** It may be missing, or be read while it is written. */
function* readHint(location: Location): Task<Hint | undefined> {
  const entry = yield* entryNamed(location, '_last_checkpoint');
  const bytes = entry && (yield* orNothing(readBytes(location.open(entry).chunks(), LARGEST_HINT)));
  try {
    const hint = JSON.parse(bytes ? utf8Text(bytes) : '') as Hint;
    return Number.isSafeInteger(hint.version) && hint.version >= 0 ? hint : undefined;
  } catch {
    return undefined;
  }
}

function* probeCheckpoint(location: Location, { version, parts = 0, v2Checkpoint }: Hint): Task<Entry[]> {
  const entries: Entry[] = [];
  for (let part = 1; part <= (parts > 1 ? parts : 1); part++) {
    const classic = `${padded(version)}.checkpoint${parts > 1 ? `.${padded(part, 10)}.${padded(parts, 10)}` : ''}.parquet`;
    const entry = yield* entryNamed(location, baseName(String(v2Checkpoint?.path ?? classic)));
    if (!entry) break;
    entries.push(entry);
  }
  return entries;
}

function* probeCommits(location: Location, first: number, last = Infinity): Task<Entry[]> {
  const entries: Entry[] = [];
  for (let [version, missing] = [first, 0]; missing < MISSING_AT_END && version <= last; version++) {
    const entry = yield* entryNamed(location, commitName(version));
    missing = entry ? 0 : missing + 1;
    if (entry) entries.push(entry);
  }
  return entries;
}

/** HTTP has no listings, so the names are tried in turn. */
function* probeLog(location: Location, hint: Hint | undefined, needsHistory: boolean): Task<Entry[]> {
  if (!hint) return yield* probeCommits(location, 0);
  const checkpoint = yield* probeCheckpoint(location, hint);
  const needsOlder = needsHistory || logOf(checkpoint).checkpoints.size === 0;
  const older = needsOlder ? yield* probeCommits(location, 0, hint.version - 1) : [];
  return [...older, ...checkpoint, ...(yield* probeCommits(location, hint.version))];
}

function* listLog(location: Location, hint: Hint | undefined): Task<Entry[]> {
  const after = hint && padded(hint.version);
  const isWanted = (name: string): boolean => name > (after ?? '') && LOG_FILE.test(name);
  const entries = yield* location.store.list(logFolderOf(location), { isWanted, after });
  return hint && logOf(entries).checkpoints.size === 0 ? yield* listLog(location, undefined) : entries;
}

/** @param needsHistory Without it, what lies before the last checkpoint may be left out. */
export function* readLog(location: Location, needsHistory: boolean): Task<Log> {
  const { store, root } = location;
  const hint = yield* readHint(location);
  const log = logOf(
    yield* store.kind === 'http'
      ? probeLog(location, hint, needsHistory)
      : listLog(location, needsHistory ? undefined : hint),
  );
  if (log.latest < 0)
    throw store.kind === 'http' || (yield* store.status(root)) ? notDeltaTable(root) : pathNotFound(root);
  // The hint proves that its version was committed.
  return { ...log, latest: Math.max(log.latest, hint?.version ?? 0) };
}

/** The files to replay for a version: the parts of the latest checkpoint that can serve, and the commits after it. */
export function segmentOf(
  log: Log,
  version: number,
  table: string,
): Record<'checkpoint' | 'commits', readonly Entry[]> {
  if (version > log.latest) throw deltaVersionNotFound(table, version, log.latest);
  const commits: Entry[] = [];
  let base = version;
  for (; base >= 0 && !log.checkpoints.has(base); base--) {
    const commit = log.commits.get(base);
    if (!commit) throw deltaLogGap(table, version, commitName(base));
    commits.push(commit);
  }
  return { checkpoint: log.checkpoints.get(base) ?? [], commits: commits.reverse() };
}
