export * from './distributions.js';
export * from './hll.js';
