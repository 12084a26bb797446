export * from './collate.js';
