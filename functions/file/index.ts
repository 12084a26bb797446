export * from './input-file.js';
