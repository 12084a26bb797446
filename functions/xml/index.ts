export * from './convert.js';
export * from './xpath.js';
