export * from './counts.js';
export * from './distributions.js';
export * from './hll.js';
export * from './top-k.js';
