export * from './bits.js';
