export * from './grouping-sets.js';
export * from './time-windows.js';
