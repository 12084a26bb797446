import { lazyLibrary } from '../../platform/lazy-library.js';
import { whenReady } from '../../task.js';
import type { Format } from '../format.js';

export const xml = lazyLibrary('./flintframe-xml.js', () => import('./library.js'));

export const xmlFormat: Format = {
  extensions: ['.xml'],
  *open(files, context) {
    return yield* (yield* whenReady(xml)).openXml(files, context);
  },
  encoder: (schema, context) => xml().xmlEncoder(schema, context),
};
