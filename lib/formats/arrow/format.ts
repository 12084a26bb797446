import { lazyLibrary } from '../../platform/lazy-library.js';
import { whenReady } from '../../task.js';
import type { Format } from '../format.js';

export const arrow = lazyLibrary('./flintframe-arrow.js', () => import('./library.js'));

export const arrowFormat: Format = {
  extensions: ['.arrow', '.arrows', '.feather', '.ipc'],
  *open(files, context) {
    return yield* (yield* whenReady(arrow)).openArrow(files, context);
  },
  encoder: (schema, context) => arrow().arrowEncoder(schema, context),
};
