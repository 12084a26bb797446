import { checkValueSize } from '../../lib/limits.js';
import type { Call } from './call.js';

/** Gives the check of a result's size, to make before the result. It costs one comparison within the limit. */
export function sizeCheck({ name, settings }: Call): (size: number) => void {
  const limit = settings.count('flintframe.limit.valueSize');
  return (size) => {
    if (size > limit) checkValueSize(size, settings, `the result of ${name}`);
  };
}
