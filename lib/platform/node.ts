import { nodeFiles } from './node-files.js';
import { nodeRequest } from './node-http.js';
import { nodeMemory } from './node-memory.js';
import { builtIn, requireIfPresent } from './node-modules.js';
import { nodeProcesses } from './node-processes.js';
import { nodeThreads } from './node-threads.js';
import type { Platform } from './platform.js';

const { isAscii, isUtf8 } = builtIn('buffer');

interface Unzipped {
  readonly buffer: Buffer;
  readonly engine: { readonly bytesWritten: number };
}

export const platform: Platform = {
  loadSync: requireIfPresent,
  files: nodeFiles,
  processes: nodeProcesses,
  threads: nodeThreads,
  memory: nodeMemory,
  request: nodeRequest,
  variable: (name) => process.env[name],
  warn: (message) => process.emitWarning(message, 'FlintframeWarning'),
  isAscii,
  isUtf8,
  crc32: (bytes, crc) => builtIn('zlib').crc32?.(bytes, crc),
  deflate(bytes) {
    const { deflateRawSync, constants } = builtIn('zlib');
    const blocks = deflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 16 });
    // Another runtime may ignore the option. And a Buffer may lie in a pool, which a message would carry whole.
    return blocks.subarray(-4).toString('hex') === '0000ffff' ? new Uint8Array(blocks) : undefined;
  },
  unbrotli(bytes, most) {
    const { buffer, byteOffset, length } = builtIn('zlib').brotliDecompressSync(bytes, { maxOutputLength: most });
    return new Uint8Array(buffer, byteOffset, length);
  },
  gunzip(bytes, most) {
    try {
      const options = { maxOutputLength: most, chunkSize: 2 ** 18, info: true };
      const { buffer: content, engine } = builtIn('zlib').gunzipSync(bytes, options) as unknown as Unzipped;
      // It stops in silence at a member that begins with a zero, which is harmless only if all the rest is padding.
      if (bytes.subarray(engine.bytesWritten).some((byte) => byte !== 0)) return undefined;
      return new Uint8Array(content.buffer, content.byteOffset, content.length);
    } catch {
      return undefined;
    }
  },
};
