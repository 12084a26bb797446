export * from './explode.js';
export * from './listings.js';
export * from './rows.js';
