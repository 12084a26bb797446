export * from './branches.js';
export * from './nulls.js';
export * from './failures.js';
