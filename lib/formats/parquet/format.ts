import { lazyLibrary } from '../../platform/lazy-library.js';
import { whenReady } from '../../task.js';
import type { Format } from '../format.js';
import { GROUP_ROWS } from './write/sizes.js';

const parquet = lazyLibrary('./flintframe-parquet.js', () => import('./library.js'));

export const parquetFormat: Format = {
  extensions: ['.parquet'],
  compressesItself: true,
  morselRows: GROUP_ROWS,
  *open(files, context) {
    return yield* (yield* whenReady(parquet)).openParquet(files, context);
  },
  *scanSplit(extent, request, context) {
    yield* (yield* whenReady(parquet)).scanExtent(extent, request, context);
  },
  encoder: (schema, context) => parquet().parquetEncoder(schema, context),
};
