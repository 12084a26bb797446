export * from './logical.js';
