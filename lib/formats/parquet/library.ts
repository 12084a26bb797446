// What loads on the first use of Parquet.
export { openParquet } from './open.js';
export { scanExtent } from './splits.js';
export { parquetEncoder } from './write/options.js';
