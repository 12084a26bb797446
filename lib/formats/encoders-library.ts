// What loads on the first write, to a path or as bytes.
export { avroEncoder } from './avro/file-encoder.js';
export { csvEncoder } from './csv/encoder.js';
export { encodedChunks } from './encode.js';
export { jsonEncoder } from './json/file-encoder.js';
