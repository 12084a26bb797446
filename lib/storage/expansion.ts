// Refuses compression bombs, where possible before they are unpacked.
import { limitExceeded } from '../errors/general.js';
import { quoteValue } from '../errors/text.js';
import type { Settings } from '../settings.js';

/** Content that unpacks to no more than this is no bomb, whatever its ratio, and can be unpacked in one go. */
export const SMALL_CONTENT = 2 ** 26;

export type ExpansionCheck = (packed: number, unpacked: number) => void;

export function checkExpansion(name: string, packed: number, unpacked: number, settings: Settings): void {
  if (unpacked <= SMALL_CONTENT) return;
  const setting = 'flintframe.limit.compressionRatio';
  const limit = settings.count(setting);
  if (unpacked > packed * limit) throw limitExceeded(`The compression ratio of ${quoteValue(name)}`, limit, setting);
}

export function expansionCheck(name: string, settings: Settings): ExpansionCheck {
  return (packed, unpacked) => checkExpansion(name, packed, unpacked, settings);
}
