export * from './branches.js';
export * from './nulls.js';
