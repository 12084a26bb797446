// What loads on the first use of Arrow's bytes, or of `toArrow`.
export { arrowTableOf } from './encode.js';
export { arrowEncoder, openArrow } from './files.js';
export { arrowBytesOf } from './writer.js';
