// Where a file's bytes go.
import type { FileSystem } from '../platform/platform.js';
import { NO_BYTES, joinBytes } from '../bytes.js';
import { fflate } from './compression/libraries.js';

export interface Sink {
  /** It may keep the bytes. */
  write(bytes: Uint8Array): void;
  end(): void;
}

export type Compression = 'none' | 'gzip' | 'zip';

const BUFFER_SIZE = 2 ** 16;

/** It holds no file open between writes, so that there may be any number of partitions. */
export function fileSink(files: FileSystem, path: string): Sink {
  const waiting: Uint8Array[] = [];
  let size = 0;
  function flush(durable: boolean): void {
    const parts = waiting.splice(0);
    files.append(path, parts.length === 1 ? parts[0] : joinBytes(parts), durable);
    size = 0;
  }
  return {
    write(bytes) {
      // Large pieces are not worth copying together.
      if (bytes.length >= 4 * BUFFER_SIZE && size > 0) flush(false);
      waiting.push(bytes);
      if ((size += bytes.length) >= BUFFER_SIZE) flush(false);
    },
    end: () => flush(true),
  };
}

/** @param name That of the one file in a zip archive. */
export function compressed(sink: Sink, compression: Compression, name: string): Sink {
  if (compression === 'none') return sink;
  const { Gzip, Zip, ZipDeflate } = fflate();
  if (compression === 'gzip') {
    const gzip = new Gzip({ mtime: 0 }, (bytes) => sink.write(bytes));
    return {
      write: (bytes) => gzip.push(bytes),
      end() {
        gzip.push(NO_BYTES, true);
        sink.end();
      },
    };
  }
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    sink.write(bytes);
  });
  const entry = new ZipDeflate(name);
  zip.add(entry);
  let size = 0;
  return {
    write(bytes) {
      if ((size += bytes.length) >= 2 ** 32) throw new Error('A zip archive is written up to 4 GB. Use gzip');
      entry.push(bytes);
    },
    end() {
      entry.push(NO_BYTES, true);
      zip.end();
      sink.end();
    },
  };
}
