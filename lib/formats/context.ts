import type { Settings } from '../settings.js';
import type { FormatContext, ReadContext } from './format.js';
import { FormatOptions } from './options.js';

export function formatContext(options: Iterable<readonly [string, string]>, settings: Settings): FormatContext {
  const sparkDefaults = settings.flag('flintframe.files.sparkDefaults');
  return { options: new FormatOptions(options), settings, sparkDefaults };
}

/** For reading a split of a file. What there was to detect or to warn of was said when the whole file was opened. */
export function splitContext(options: ReadonlyMap<string, string>, settings: Settings): ReadContext {
  return { ...formatContext(options, settings), detected: () => undefined, warn: () => undefined };
}
