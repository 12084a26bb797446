export * from './build.js';
export * from './inspect.js';
