// The options that choose among the files under a read's paths.
import { invalidOption } from '../errors/files.js';
import { baseName, nameMatcher } from '../storage/glob.js';
import type { Selection } from '../storage/list.js';
import { parseTimestamp } from '../values/datetime/iso-text.js';
import type { Format, FormatContext } from './format.js';
import { hasExtension } from './formats.js';

export function selectionOf({ options, settings }: FormatContext, format: Format): Selection {
  const [after = -Infinity, before = Infinity] = ['modifiedAfter', 'modifiedBefore'].map((name) => {
    const text = options.text(name);
    if (text === undefined) return undefined;
    const micros = parseTimestamp(text, options.zone(settings));
    if (micros === null) throw invalidOption(name, text, 'a time such as 2024-06-01T13:00:00');
    return Number(micros) / 1000;
  });
  const matches = nameMatcher(options.text('pathGlobFilter') ?? '*');
  return {
    isRecursive: options.flag('recursiveFileLookup') ?? false,
    basePath: options.text('basePath'),
    isWanted: ({ name, modified }) => modified > after && modified < before && matches(baseName(name)),
    keepsArchives: format.isArchive,
    isOfFormat: (name) => !options.has('pathGlobFilter') && hasExtension(name, format),
  };
}
