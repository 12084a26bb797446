export interface FileStatus {
  readonly isFolder: boolean;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** Differs between files that take each other's place: an inode's number, or an entity tag. */
  readonly tag?: string;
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
  /** Puts one file's content into another, which keeps its place and its permissions. */
  copyContent(from: string, to: string): void;
  makeFolders(path: string): void;
  /** Fails if the folder exists, or its parent does not. Only this user can enter a private one. */
  makeFolder(path: string, access: 'private' | 'default'): void;
  /** Returns once the folder's entries are on the disk, where the system can tell. */
  syncFolder(path: string): void;
  /** The mode, and the owner and the group where this user may give them. */
  copyPermissions(from: string, to: string): void;
  /** Whether this user owns it, and it is no symbolic link. */
  isOwn(path: string): boolean;
  rename(from: string, to: string): void;
  /** Removes a file or a whole folder, if there is one. */
  remove(path: string): void;
  temporaryFolder(): string;
  /** The bytes that the folder's disk can still take. */
  freeSpace(folder: string): number;
}

/** Tells the temporary files of a running process from those of one that was killed. */
export interface Processes {
  /** Names this process and all its threads, in letters, digits and `_`. */
  ownName(): string;
  /** `undefined` for a process of another machine or container. */
  isRunning(name: string): boolean | undefined;
  atExit(work: () => void): void;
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
  /** Collects only the newest objects, which takes well under a millisecond if few of them are in use. */
  collectYoung?(): void;
}

/** The line to a worker thread for one job. It keeps no process alive. */
export interface Channel {
  wake(): void;
  /** The next message that the worker has posted, if there is one. */
  poll(): unknown;
  close(): void;
}

export interface Thread {
  isAlive(): boolean;
  offer(job: unknown): Channel;
  stop(): void;
}

export interface Threads {
  cores(): number;
  start(): Thread | undefined;
  /** In a worker: `take` gets each job, and gives what to do on each `wake`. */
  serve(take: (job: unknown, post: (message: unknown) => void) => () => unknown): void;
}

export interface HttpRequest {
  readonly url: string;
  readonly method: string;
  /** Their names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
  readonly signal: AbortSignal;
  /** Its headers must reach no other host. */
  readonly isPrivate: boolean;
  /** The body is wanted as it is sent, whatever its Content-Encoding. */
  readonly isRaw?: boolean;
}

export interface HttpResponse {
  readonly status: number;
  header(name: string): string | undefined;
  /** The next piece of the body. It fails if the body is cut short. */
  read(): Promise<Uint8Array | undefined>;
}

/** What differs between Node and a browser. The package's `#platform` import picks the implementation. */
export interface Platform {
  /** Loads a module without waiting, or gives `undefined` where that cannot be done. */
  loadSync(name: string): unknown;
  readonly files?: FileSystem;
  readonly processes?: Processes;
  readonly threads?: Threads;
  readonly memory?: Memory;
  /** Takes the place of `fetch`, unless it gives `undefined`. It follows no redirect. */
  request?(request: HttpRequest): Promise<HttpResponse> | undefined;
  /** A variable of the process's environment. */
  variable?(name: string): string | undefined;
  warn(message: string): void;
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  /** A native CRC-32, which continues from `crc`, if there is one. */
  crc32?(bytes: Uint8Array, crc: number): number | undefined;
  /** Deflates natively into blocks that end on a whole byte, and of which none is marked as the last. */
  deflate?(bytes: Uint8Array): Uint8Array | undefined;
  /** Unpacks a whole gzip file natively, or gives `undefined` if it is damaged or has more than `most` bytes. */
  gunzip?(bytes: Uint8Array, most: number): Uint8Array | undefined;
  /** Unpacks Brotli natively, and fails if it is damaged or has more than `most` bytes. */
  unbrotli?(bytes: Uint8Array, most: number): Uint8Array;
}
