export * from './bases.js';
export * from './powers.js';
export * from './rounding.js';
export * from './selection.js';
export * from './trigonometry.js';
