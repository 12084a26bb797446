// What loads once a JSON function is given a column of bytes.
export { vectorExtraction } from './vector-extract.js';
export { vectorParse } from './vector-parse.js';
