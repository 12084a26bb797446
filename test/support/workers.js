// Lets tests see worker threads and spill files at work.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import workerThreads from 'node:worker_threads';

/** Counts the results and the parts of files that workers have sent back, and the spill folders that were made. */
export const seen = { results: 0, encoded: 0, spillFolders: 0 };

const { receiveMessageOnPort } = workerThreads;
workerThreads.receiveMessageOnPort = (port) => {
  const posted = receiveMessageOnPort(port);
  if (posted?.message.result?.blocks) seen.results++;
  if (posted?.message.result?.chunks) seen.encoded++;
  return posted;
};

const { mkdirSync } = fs;
fs.mkdirSync = (path, options) => {
  if (String(path).includes('flintframe-spill')) seen.spillFolders++;
  return mkdirSync(path, options);
};
syncBuiltinESMExports();

/**
 * Tiny morsels would all be done before a worker had woken. So for the first moments of each job, the calling thread is
 * told that none may be claimed: that limit is the second of a job's shared cells.
 */
export function leaveMorselsToWorkers(milliseconds) {
  const { load } = Atomics;
  const starts = new WeakMap();
  Atomics.load = (cells, index) => {
    if (index !== 1) return load(cells, index);
    if (!starts.has(cells)) starts.set(cells, performance.now());
    return performance.now() - starts.get(cells) < milliseconds ? 0 : load(cells, index);
  };
  return () => (Atomics.load = load);
}
