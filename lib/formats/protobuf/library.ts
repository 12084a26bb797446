// What loads on the first use of Protobuf.
export { messageDecoder } from './decode.js';
export { findMessage } from './descriptors.js';
export { messageEncoder } from './encode.js';
