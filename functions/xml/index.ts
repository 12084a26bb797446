export * from './xpath.js';
