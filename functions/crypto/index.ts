export * from './aes.js';
