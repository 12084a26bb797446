// Fast paths that few queries take, and which load on first use.
export { buildAlternativesIndex } from './join/alternatives-index.js';
export { buildRangeIndex } from './join/range-index.js';
export { topOfPartitions } from './window/top-of-partitions.js';
