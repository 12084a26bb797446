// A process is named by its machine, its id and its start, as ids are used again and differ between containers.
import { builtIn } from './node-modules.js';
import { ifPermitted } from './permissions.js';
import type { Processes } from './platform.js';

const { readFileSync, readlinkSync } = builtIn('fs');

const UNKNOWN_START = '0';
/** Among the fields of Linux's /proc/PID/stat that follow the command's name. */
const [STATE_FIELD, START_FIELD] = [0, 19];

/** Deno guards /proc by all its permissions. */
const INSPECTING = [{ name: 'sys', kind: 'hostname' }, { name: 'env' }, { name: 'read' }, { name: 'run' }] as const;

function orEmpty(read: () => string): string {
  try {
    return ifPermitted(INSPECTING, read) ?? '';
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
  // Under a name that no other process has, nobody takes this one for ended, nor it any other.
  const host = orEmpty(() => builtIn('os').hostname()) || String(Math.random());
  const description = host + orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  return (machine = builtIn('zlib').crc32(description).toString(36));
}

function exists(id: number): boolean {
  try {
    return id === process.pid || process.kill(id, 0);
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
