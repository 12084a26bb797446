export * from './count.js';
export * from './extremes.js';
export * from './logical.js';
export * from './percentiles.js';
export * from './sums.js';
export * from './variance.js';
