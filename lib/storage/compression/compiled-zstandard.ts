// The reference decoder of Zstandard, in WebAssembly. It is many times faster than the one in JS.
import { lazyLibrary } from '../../platform/lazy-library.js';
import { argumentGiven, instantiate } from '../../platform/webassembly.js';
import { piecesOf } from '../source.js';

const library = lazyLibrary('zstddec/stream', () => import('zstddec/stream'));

/** Room for a dozen streams with the usual window. */
const MEMORY_SIZE = 2 ** 25;
const BLOCK_SIZE = 2 ** 17;
/** Each of a stream's two buffers is described by its address, its size and a position in it. */
const [BUFFER_BYTES, POSITION] = [12, 8];

/** As in zstd.h. A negative size is an error. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
  ZSTD_decompress(output: number, room: number, input: number, size: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): number;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const malformed = (): RangeError => new RangeError('a Zstandard frame is malformed');

function allocate(zstd: Exports, size: number): number {
  const address = zstd.malloc(size) >>> 0;
  if (address === 0) throw new RangeError('Array buffer allocation failed');
  return address;
}

/** Unpacks frames that come in any pieces. It must be closed. */
export class ZstandardStream {
  /** Whether the input so far ends with a frame. */
  isWhole = false;
  private readonly context: number;
  /** The descriptions of the input and of the output, and then those two. */
  private readonly buffers: number;

  constructor(private readonly zstd: Exports) {
    this.buffers = allocate(zstd, 2 * BUFFER_BYTES + 2 * BLOCK_SIZE);
    this.context = zstd.ZSTD_createDCtx();
  }

  /** Each block is valid until the next is asked for, of any stream. */
  *unpack(bytes: Uint8Array): Generator<Uint8Array, void, void> {
    const { zstd, context, buffers: input } = this;
    const [output, packed] = [input + BUFFER_BYTES, input + 2 * BUFFER_BYTES];
    const plain = packed + BLOCK_SIZE;
    const view = (): DataView => new DataView(zstd.memory.buffer);
    const describe = (buffer: number, address: number, size: number): void =>
      [address, size, 0].forEach((word, index) => view().setUint32(buffer + 4 * index, word, true));
    for (const piece of piecesOf(bytes, BLOCK_SIZE)) {
      new Uint8Array(zstd.memory.buffer).set(piece, packed);
      describe(input, packed, piece.length);
      for (let hasMore = true; hasMore;) {
        describe(output, plain, BLOCK_SIZE);
        const wanted = zstd.ZSTD_decompressStream(context, output, input);
        if (wanted < 0) throw malformed();
        const made = view().getUint32(output + POSITION, true);
        this.isWhole = wanted === 0;
        hasMore = view().getUint32(input + POSITION, true) < piece.length || (made === BLOCK_SIZE && !this.isWhole);
        if (made > 0) yield new Uint8Array(zstd.memory.buffer, plain, made);
      }
    }
  }

  close(): void {
    this.zstd.ZSTD_freeDCtx(this.context);
    this.zstd.free(this.buffers);
  }
}

export interface CompiledZstandard {
  /** Whole frames that give at most `room` bytes, in one go. The result is valid until the next call. */
  unpack(bytes: Uint8Array, room: number): Uint8Array;
  stream(): ZstandardStream;
}

/** The memory of the latest result. */
let latest = 0;

function unpackAtOnce(zstd: Exports, bytes: Uint8Array, room: number): Uint8Array {
  zstd.free(latest);
  latest = 0;
  const input = (latest = allocate(zstd, bytes.length + room + 1));
  const output = input + bytes.length;
  new Uint8Array(zstd.memory.buffer).set(bytes, input);
  const size = zstd.ZSTD_decompress(output, room, input, bytes.length);
  if (size < 0) throw malformed();
  return new Uint8Array(zstd.memory.buffer, output, size);
}

let started: { readonly zstd?: Exports } | undefined;

/** Nothing where WebAssembly cannot run. Call it under `whenReady`. */
export function compiledZstandard(): CompiledZstandard | undefined {
  const { ZSTDDecoder } = library();
  function binary(): Uint8Array {
    const url = argumentGiven(globalThis, 'fetch', () => new ZSTDDecoder().init()) as string;
    const text = atob(url.slice(url.indexOf(',') + 1));
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  }
  const imports = { env: { emscripten_notify_memory_growth: () => undefined } };
  const { zstd } = (started ??= { zstd: instantiate<Exports>(binary, MEMORY_SIZE, imports) });
  return zstd && { unpack: (bytes, room) => unpackAtOnce(zstd, bytes, room), stream: () => new ZstandardStream(zstd) };
}
