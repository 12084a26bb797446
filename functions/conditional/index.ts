export * from './branches.js';
export * from './nulls.js';
export * from './failures.js';
export * from './type-of.js';
