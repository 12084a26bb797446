export * from './build.js';
export * from './edit.js';
export * from './inspect.js';
