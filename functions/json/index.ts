export * from './convert.js';
export * from './extract.js';
