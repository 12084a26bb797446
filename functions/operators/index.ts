export * from './arithmetic.js';
export * from './casts.js';
export * from './predicates.js';
