import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { nodeFiles } from './node-files.js';
import { nodeMemory } from './node-memory.js';
import { nodeThreads } from './node-threads.js';
import type { Platform } from './platform.js';

const zlib = (): typeof import('node:zlib') => createRequire(import.meta.url)('node:zlib');
let nativeCrc32: Platform['crc32'];

export const platform: Platform = {
  loadSync(name) {
    try {
      return createRequire(import.meta.url)(name) as unknown;
    } catch {
      // Node before 20.19 cannot require an ES module, and a bundle has no packages beside it.
      return undefined;
    }
  },
  files: nodeFiles,
  threads: nodeThreads,
  memory: nodeMemory,
  warn: (message) => process.emitWarning(message, 'FlintframeWarning'),
  isAscii,
  isUtf8,
  // Node has it from 20.15.
  crc32: (bytes, crc) => (nativeCrc32 ??= zlib().crc32)?.(bytes, crc),
  gunzip(bytes, most) {
    try {
      const { buffer, byteOffset, length } = zlib().gunzipSync(bytes, { maxOutputLength: most, chunkSize: 2 ** 18 });
      return new Uint8Array(buffer, byteOffset, length);
    } catch {
      return undefined;
    }
  },
};
