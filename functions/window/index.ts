export * from './counters.js';
export * from './distribution.js';
export * from './offsets.js';
export * from './ranking.js';
