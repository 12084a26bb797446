import { limitExceeded } from './errors/general.js';
import type { Settings } from './settings.js';
import type { Exact } from './values/value.js';

/** Refuses to make one value of more characters, bytes or elements than the session allows. */
export function checkValueSize(count: Exact, settings: Settings, what: string): void {
  const setting = 'flintframe.limit.valueSize';
  const limit = settings.count(setting);
  if (count > limit) throw limitExceeded(`The size of ${what} (${count})`, limit, setting);
}
