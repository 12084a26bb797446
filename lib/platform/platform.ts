export interface FileStatus {
  readonly isFolder: boolean;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

export interface OpenFile {
  readonly status: FileStatus;
  /** Gives the number of bytes read, which is 0 only at the end. */
  read(into: Uint8Array, position: number): number;
  close(): void;
}

/** Paths are absolute, with `/` between their parts. Failures are the system's own errors. */
export interface FileSystem {
  /** Takes a relative path or a `file:` URL too. */
  absolute(path: string): string;
  /** Follows symbolic links. */
  real(path: string): string;
  status(path: string): FileStatus | undefined;
  list(folder: string): string[];
  open(path: string): OpenFile;
  /** Makes the file if there is none. With `durable`, returns once it is on the disk. */
  append(path: string, bytes: Uint8Array, durable: boolean): void;
  makeFolders(path: string): void;
  copyPermissions(from: string, to: string): void;
  rename(from: string, to: string): void;
  /** Removes a file or a whole folder, if there is one. */
  remove(path: string): void;
}

export interface Bytes {
  total: number;
  /** The part of the total that lies on the JS heap, which has a limit of its own. */
  heap: number;
}

/** The memory of the whole process. */
export interface Memory {
  room(): Bytes;
  /** Garbage included. */
  used(): Bytes;
  collectGarbage(): void;
}

/** The line to a worker thread for one job. It keeps no process alive. */
export interface Channel {
  wake(): void;
  /** The next message that the worker has posted, if there is one. */
  poll(): unknown;
  close(): void;
}

export interface Thread {
  offer(job: unknown): Channel;
  stop(): void;
}

export interface Threads {
  cores(): number;
  start(): Thread | undefined;
  /** In a worker: `take` gets each job, and gives what to do on each `wake`. */
  serve(take: (job: unknown, post: (message: unknown) => void) => () => unknown): void;
}

/** What differs between Node and a browser. The package's `#platform` import picks the implementation. */
export interface Platform {
  /** Loads a module without waiting, or gives `undefined` where that cannot be done. */
  loadSync(name: string): unknown;
  readonly files?: FileSystem;
  readonly threads?: Threads;
  readonly memory?: Memory;
  warn(message: string): void;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** A native CRC-32, which continues from `crc`, if there is one. */
  crc32?(bytes: Uint8Array, crc: number): number | undefined;
  /** Unpacks a whole gzip file natively, or gives `undefined` if it is damaged or has more than `most` bytes. */
  gunzip?(bytes: Uint8Array, most: number): Uint8Array | undefined;
}
