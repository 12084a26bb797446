export * from './identifiers.js';
export * from './reflect.js';
export * from './session.js';
