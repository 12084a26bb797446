export * from './encoding.js';
export * from './parts.js';
