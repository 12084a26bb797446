export * from './broadcast.js';
export * from './columns.js';
export * from './frame-bounds.js';
export * from './sorting.js';
export * from './user-functions.js';
