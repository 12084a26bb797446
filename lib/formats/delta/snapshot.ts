// The state of a table at one version, by replaying its log.
import { deltaFeature } from '../../errors/delta.js';
import { unreadableFile } from '../../errors/files.js';
import { childOf } from '../../storage/glob.js';
import type { Source } from '../../storage/source.js';
import { expectFiles } from '../../storage/unpack.js';
import type { Task } from '../../task.js';
import { type Action, type DataFile, type Metadata, type Protocol, readActions } from './actions.js';
import { type Location, expectingFile } from './location.js';
import { type Log, logFolderOf, segmentOf } from './log.js';

const LATEST_READER_VERSION = 3;
/** Each may also have the ending `-preview`. */
const READER_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantShredding',
  'variantType',
];

export interface Snapshot {
  readonly version: number;
  readonly protocol: Protocol;
  readonly metadata: Metadata;
  /** By their absolute paths. */
  readonly files: ReadonlyMap<string, DataFile>;
}

function vectorId({ deletionVector: vector }: Pick<DataFile, 'deletionVector'>): string {
  return vector ? `${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ''}` : '';
}

export function* snapshotAt(location: Location, log: Log, version: number): Task<Snapshot> {
  const { checkpoint, commits } = segmentOf(log, version, location.root);
  const files = new Map<string, DataFile>();
  const sidecars: string[] = [];
  let protocol: Protocol | undefined;
  let metadata: Metadata | undefined;
  function applyToBase(action: Action): void {
    if (action.add) files.set(location.resolve(action.add.path), action.add);
    if (action.sidecar)
      sidecars.push(location.resolve(action.sidecar.path, childOf(logFolderOf(location), '_sidecars')));
    protocol = action.protocol ?? protocol;
    metadata = action.metaData ?? metadata;
  }
  function applyCommitted(action: Action): void {
    applyToBase(action);
    if (!action.remove) return;
    // A commit that changes a file's deletion vector adds the new pair and removes the old, in either order.
    const path = location.resolve(action.remove.path);
    if (vectorId(files.get(path) ?? {}) === vectorId(action.remove)) files.delete(path);
  }
  function* replay(sources: readonly Source[], apply: (action: Action) => void): Task<void> {
    expectFiles(sources);
    for (const source of sources) yield* expectingFile(source, readActions(source, location.settings, apply));
  }
  const [parts, later] = [checkpoint, commits].map((entries) => entries.map((entry) => location.open(entry)));
  yield* replay(parts, applyToBase);
  for (const path of sidecars.splice(0)) yield* replay([yield* location.find(path)], applyToBase);
  yield* replay(later, applyCommitted);
  if (!protocol || !metadata)
    throw unreadableFile(location.root, `Its log has no ${protocol ? 'metadata' : 'protocol'}.`);
  return { version, protocol, metadata, files };
}

export function checkReadable({ protocol, metadata }: Snapshot, table: string): void {
  const { minReaderVersion, readerFeatures } = protocol;
  if (minReaderVersion > LATEST_READER_VERSION) throw deltaFeature(table, `protocol version ${minReaderVersion}`);
  const lacking = readerFeatures?.filter((name) => !READER_FEATURES.includes(name.replace(/-preview$/, ''))) ?? [];
  if (lacking.length > 0) throw deltaFeature(table, `the feature ${lacking.join(' and ')}`);
  const provider = String(metadata.format?.provider ?? 'parquet');
  if (provider.toLowerCase() !== 'parquet') throw deltaFeature(table, `the file format ${provider}`);
}
