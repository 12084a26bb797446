// The rarer codecs, which load on first use.
export { unpackBzip2 as bzip2 } from './bzip2.js';
export { unpackXz as xz } from './xz.js';
export { unpackZstandard as zstandard } from './zstandard.js';
