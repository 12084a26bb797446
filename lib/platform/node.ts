import { isAscii, isUtf8 } from 'node:buffer';
import { nodeFiles } from './node-files.js';
import { nodeMemory } from './node-memory.js';
import { builtIn, requireIfPresent } from './node-modules.js';
import { nodeProcesses } from './node-processes.js';
import { nodeThreads } from './node-threads.js';
import type { Platform } from './platform.js';

export const platform: Platform = {
  loadSync: requireIfPresent,
  files: nodeFiles,
  processes: nodeProcesses,
  threads: nodeThreads,
  memory: nodeMemory,
  warn: (message) => process.emitWarning(message, 'FlintframeWarning'),
  isAscii,
  isUtf8,
  crc32: (bytes, crc) => builtIn('zlib').crc32?.(bytes, crc),
  gunzip(bytes, most) {
    try {
      const { buffer, byteOffset, length } = builtIn('zlib').gunzipSync(bytes, {
        maxOutputLength: most,
        chunkSize: 2 ** 18,
      });
      return new Uint8Array(buffer, byteOffset, length);
    } catch {
      return undefined;
    }
  },
};
