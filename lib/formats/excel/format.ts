import { lazyLibrary } from '../../platform/lazy-library.js';
import { whenReady } from '../../task.js';
import type { Format } from '../format.js';

const excel = lazyLibrary('./flintframe-excel.js', () => import('./library.js'));

export const excelFormat: Format = {
  extensions: ['.xlsx'],
  isArchive: true,
  *open(files, context) {
    return yield* (yield* whenReady(excel)).openExcel(files, context);
  },
  encoder: (schema, context) => excel().excelEncoder(schema, context),
};
