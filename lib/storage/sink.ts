// Where a file's bytes go.
import type { FileSystem } from '../platform/platform.js';
import { NO_BYTES, joinBytes, unshared } from '../bytes.js';
import {
  GZIP_HEADER,
  SEGMENT_BYTES,
  type Segment,
  type Summary,
  gzipEnding,
  joinedSummary,
  segmentOf,
} from './compression/gzip.js';
import { fflate } from './compression/libraries.js';

export interface Sink {
  /** It may keep the bytes, unless they lie in shared memory. */
  write(bytes: Uint8Array): void;
  /** Only for gzip: takes bytes that have been deflated already. */
  writeSegment?(segment: Segment): void;
  end(): void;
}

export type Compression = 'none' | 'gzip' | 'zip';

const BUFFER_SIZE = 2 ** 16;

/** Joins small pieces, and passes them on once they have `size` bytes. */
class Buffered {
  private readonly waiting: Uint8Array[] = [];
  private held = 0;

  constructor(
    private readonly size: number,
    private readonly pass: (bytes: Uint8Array) => void,
  ) {}

  write(bytes: Uint8Array): void {
    if (bytes.length >= this.size) {
      this.flush();
      return this.pass(bytes);
    }
    this.waiting.push(unshared(bytes));
    if ((this.held += bytes.length) >= this.size) this.flush();
  }

  flush(): void {
    if (this.held > 0) this.pass(this.take());
  }

  take(): Uint8Array {
    this.held = 0;
    return joinBytes(this.waiting.splice(0));
  }
}

/** It holds no file open between writes, so that there may be any number of partitions. */
export function fileSink(files: FileSystem, path: string): Sink {
  const buffer = new Buffered(BUFFER_SIZE, (bytes) => files.append(path, bytes, false));
  return { write: (bytes) => buffer.write(bytes), end: () => files.append(path, buffer.take(), true) };
}

function gzipSink(sink: Sink): Sink {
  let summary: Summary = { size: 0, crc: 0 };
  function append(segment: Segment): void {
    summary = joinedSummary(summary, segment);
    sink.write(segment.deflated);
  }
  const buffer = new Buffered(SEGMENT_BYTES / 2, (bytes) => append(segmentOf(bytes)));
  sink.write(GZIP_HEADER.slice());
  return {
    write: (bytes) => buffer.write(bytes),
    writeSegment(segment) {
      buffer.flush();
      append(segment);
    },
    end() {
      buffer.flush();
      sink.write(gzipEnding(summary));
      sink.end();
    },
  };
}

function zipSink(sink: Sink, name: string): Sink {
  const { Zip, ZipDeflate } = fflate();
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

/** @param name That of the one file in a zip archive. */
export function compressed(sink: Sink, compression: Compression, name: string): Sink {
  return compression === 'none' ? sink : compression === 'gzip' ? gzipSink(sink) : zipSink(sink, name);
}
