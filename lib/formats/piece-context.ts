import type { Settings } from '../settings.js';
import type { ReadContext } from './format.js';
import { FormatOptions } from './options.js';

/** For reading a piece of a file. What there was to detect or to warn of was said when the whole file was opened. */
export function pieceContext(options: ReadonlyMap<string, string>, settings: Settings): ReadContext {
  return {
    options: new FormatOptions(options),
    settings,
    sparkDefaults: settings.flag('flintframe.files.sparkDefaults'),
    detected: () => undefined,
    warn: () => undefined,
  };
}
