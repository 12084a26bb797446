export * from './fields.js';
export * from './patterns.js';
export * from './truncation.js';
