// The shell's lines from earlier runs.
import { appendFileSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;

const historyFile = (): string => process.env.FLINTFRAME_HISTORY ?? join(homedir(), '.flintframe_history');

/** The newest line comes first. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean).slice(-HISTORY_SIZE).reverse();
  } catch {
    return [];
  }
}

export function remember(line: string): void {
  try {
    appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The shell is still of use with a home folder that cannot be written.
  }
}
