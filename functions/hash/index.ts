export * from './digests.js';
export * from './row-hashes.js';
