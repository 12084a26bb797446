export * from './aggregates.js';
export * from './measures.js';
