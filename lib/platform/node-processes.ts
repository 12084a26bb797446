// A process is named by its machine, its id and its start, as ids are used again and differ between containers.
import { readFileSync, readlinkSync } from 'node:fs';
import { builtIn } from './node-modules.js';
import type { Processes } from './platform.js';

const UNKNOWN_START = '0';
/** Among the fields of Linux's /proc/PID/stat that follow the command's name. */
const [STATE_FIELD, START_FIELD] = [0, 19];

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

function startOf(id: string): string {
  const status = orEmpty(() => readFileSync(`/proc/${id}/stat`, 'latin1'));
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields[STATE_FIELD] === 'Z' ? 'ended' : (fields[START_FIELD] ?? UNKNOWN_START);
}

let machine: string | undefined;

function machineName(): string {
  if (machine !== undefined) return machine;
  const description = builtIn('os').hostname() + orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  return (machine = builtIn('zlib').crc32(description).toString(36));
}

function exists(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export const nodeProcesses: Processes = {
  ownName: () => [machineName(), process.pid, startOf(String(process.pid))].join('_'),
  isRunning(name) {
    const [, place, id, start] = /^(\w+)_([1-9]\d*)_(\d+)$/.exec(name) ?? [];
    if (place !== machineName()) return undefined;
    return exists(Number(id)) && (start === UNKNOWN_START || [start, UNKNOWN_START].includes(startOf(id)));
  },
  atExit: (work) => void process.once('exit', work),
};
