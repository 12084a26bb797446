// What a file format implements. Paths, compression, partitions and safe writing are done around it.
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import type { StructType } from '../types/data-type.js';
import type { Stream } from '../vector/stream.js';
import type { Extent, ScanRequest, Table } from '../vector/table.js';
import type { Batch } from '../vector/vector.js';
import type { FormatOptions } from './options.js';
import type { Source } from '../storage/source.js';

export interface FormatContext {
  readonly options: FormatOptions;
  readonly settings: Settings;
  /** Detect nothing, and take Spark's default for every option. */
  readonly sparkDefaults: boolean;
}

export interface ReadContext extends FormatContext {
  /** The user's schema, all nullable and without the partition columns. Without one there is at least one file. */
  readonly schema?: StructType;
  /** Records, for `explain()`, the value that was found for an option that was not given. */
  detected(option: string, value: string): void;
  /** Tells the user what the files could not settle. Each sentence is said once, and all in one warning. */
  warn(sentence: string): void;
}

export type SettledContext = ReadContext & { readonly schema: StructType };

/** Its columns and predicates index the schema of the files. */
export type FileRequest = Omit<ScanRequest, 'mayMatch'>;

/** Some files, whose schema and options are settled. */
export interface FileReader {
  readonly schema: StructType;
  /** Of all the files, if it is known. */
  readonly rows?: number;
  statistics?: Table['statistics'];
  readonly decodesLate?: Table['decodesLate'];
  scan(file: Source, request: FileRequest): Stream;
  /** The stretches for `scanSplit` of some columns, if the file can be cut. */
  cut?(file: Source, columns: readonly number[]): Task<readonly Extent[] | undefined>;
}

/** Makes the bytes of one file. Each method gives the next of them, which the caller may keep as it would a batch. */
export interface Encoder {
  /** Random bytes of the file's own, with which the encoders of its morsels are made. */
  readonly marker?: Uint8Array;
  start?(): Uint8Array;
  write(batch: Batch): Uint8Array;
  end?(): Uint8Array;
  /** Ends the rows of an encoder that was given one morsel. `notes` is plain data for the file's own encoder. */
  endMorsel?(): { readonly chunks: readonly Uint8Array[]; readonly notes: unknown };
  /** Learns of a morsel whose bytes come next in the file. */
  addMorsel?(notes: unknown): void;
  /** For a format of lines: whether rows can be added, without `start`, to a file that begins with these bytes. */
  continues?(head: Uint8Array): boolean;
}

export type NewEncoder = (marker?: Uint8Array) => Encoder;

export interface Format {
  /** With their dots. A path that ends in one is written as one file, and the first names the files of a folder. */
  readonly extensions: readonly string[];
  /** The format acts on the option `compression` itself, so its files are not wrapped in gzip. */
  readonly compressesItself?: boolean;
  /** Its files are zip archives, which are handed to it whole. */
  readonly isArchive?: boolean;
  /** Set if the rows of a file in the default encoding can be encoded this many at a time, each by an encoder of its own. */
  readonly morselRows?: number;
  /** Plain work may stand in a task through `whenReady`, which also waits for a `lazyLibrary`. */
  open(files: readonly Source[], context: ReadContext): Task<FileReader>;
  /** Reads one of a reader's stretches, on any thread. */
  scanSplit?(extent: Extent, request: FileRequest, context: SettledContext): Stream;
  /** Checks the schema and the options, and gives the maker of each file's encoder. It runs under `whenReady`. */
  encoder(schema: StructType, context: FormatContext): NewEncoder;
}
