// What loads on the first use of `approx_top_k` or its kin.
export { sketchBytes, sketchOfBytes } from './top-k-bytes.js';
export { itemCodec } from './top-k-items.js';
export { TopKSketch } from './top-k.js';
