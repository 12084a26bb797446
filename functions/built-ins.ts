import * as catalogue from './catalogue.js';
import { register } from './define/registry.js';
import * as symbols from './operators/symbols.js';
import * as syntax from './operators/syntax.js';

/** Every function that SQL knows. Operators written as symbols reach the fluent API as methods of Column. */
export const builtIns = register(catalogue, symbols, syntax);
