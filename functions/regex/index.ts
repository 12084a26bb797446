export * from './editing.js';
export * from './like.js';
export * from './matching.js';
