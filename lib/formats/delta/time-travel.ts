// Which version a table had at a given time.
import { deltaTimeTooEarly, deltaTimeTooLate } from '../../errors/delta.js';
import { unreadableFile } from '../../errors/files.js';
import type { Entry } from '../../storage/store.js';
import type { Task } from '../../task.js';
import { readActions } from './actions.js';
import type { Location } from './location.js';
import { type Log, segmentOf } from './log.js';
import { snapshotAt } from './snapshot.js';

function* recordedTime(location: Location, commit: Entry): Task<number> {
  let time: number | null | undefined;
  yield* readActions(
    location.open(commit),
    location.settings,
    ({ commitInfo }) => (time ??= commitInfo?.inCommitTimestamp),
  );
  if (!Number.isSafeInteger(time)) throw unreadableFile(commit.path, 'It lacks its inCommitTimestamp.');
  return time as number;
}

/** The commits whose versions can be rebuilt, from the earliest on. */
function historyOf(log: Log, table: string): { version: number; commit: Entry }[] {
  const versions = [...log.commits.keys()].sort((a, b) => a - b);
  const first = versions.findIndex(
    (version) => version === 0 || [version - 1, version].some((at) => log.checkpoints.has(at)),
  );
  const kept = first < 0 ? [] : versions.slice(first);
  // A missing commit may be the one that is asked for.
  for (const version of kept)
    if (version < log.latest && !log.commits.has(version + 1)) segmentOf(log, version + 1, table);
  return kept.map((version) => ({ version, commit: log.commits.get(version) as Entry }));
}

/**
 * The last version committed by then. A commit's time is in it where the table says so, and else is that of its file,
 * moved to after the commit before.
 * @param time Milliseconds since 1970.
 */
export function* versionAt(location: Location, log: Log, time: number): Task<number> {
  const { root } = location;
  const properties = (yield* snapshotAt(location, log, log.latest)).metadata.configuration ?? {};
  const isRecorded = properties['delta.enableInCommitTimestamps']?.toLowerCase() === 'true';
  const firstRecorded = isRecorded ? Number(properties['delta.inCommitTimestampEnablementVersion'] ?? 0) : Infinity;
  const isSince = isRecorded && time >= Number(properties['delta.inCommitTimestampEnablementTimestamp'] ?? -Infinity);
  const all = historyOf(log, root);
  const ofItsEra = all.filter(({ version }) => version >= firstRecorded === isSince);
  const history = ofItsEra.length > 0 ? ofItsEra : all;
  if (history.length === 0) throw unreadableFile(root, 'Its log has no commit to take a time from.');
  let previous = -Infinity;
  const fileTimes = history.map(({ commit }) => (previous = Math.max(previous + 1, Math.floor(commit.modified))));
  function* timeOf(index: number): Task<number> {
    const { version, commit } = history[index];
    return version >= firstRecorded ? yield* recordedTime(location, commit) : fileTimes[index];
  }
  let [low, high] = [0, history.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((yield* timeOf(middle)) <= time) low = middle + 1;
    else high = middle;
  }
  const nearest = yield* timeOf(Math.max(0, low - 1));
  const shown = new Date(nearest).toJSON();
  if (low === 0) throw deltaTimeTooEarly(root, shown);
  if (history[low - 1].version === log.latest && nearest < time) throw deltaTimeTooLate(root, shown);
  return history[low - 1].version;
}
