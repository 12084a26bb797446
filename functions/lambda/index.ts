export * from './arrays.js';
export * from './folds.js';
export * from './maps.js';
export * from './sort.js';
