// Runs a library's WebAssembly in a memory that is large from the start.
//
// Growing a memory detaches its buffer, and so does Node's `fetch`. Once any buffer has been detached, V8 checks for that
// at each use of a typed array, for the life of the thread, and loops over columns take up to three times as long. The
// codecs' own wrappers do one or the other, and keep their binaries to themselves. So each is stopped as it hands its
// binary on.
import { joinBytes } from '../bytes.js';

const MEMORY_SECTION = 5;
const HEADER_BYTES = 8;
const PAGE_BYTES = 2 ** 16;

/** The first argument that `start` gives to `owner[name]`, at once. Nothing else can run while that is replaced. */
export function argumentGiven(owner: object, name: string, start: () => unknown): unknown {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  let given: unknown;
  function stop(argument: unknown): never {
    given = argument;
    throw new Error('Stopped');
  }
  if (!Reflect.defineProperty(owner, name, { value: stop, configurable: true })) return undefined;
  try {
    start();
  } catch {
    // That was `stop`.
  } finally {
    if (original) Object.defineProperty(owner, name, original);
    else Reflect.deleteProperty(owner, name);
  }
  return given;
}

/** An unsigned LEB128, and where it ends. */
function numberAt(binary: Uint8Array, start: number): [number: number, end: number] {
  const end = start + binary.subarray(start).findIndex((byte) => byte < 128) + 1;
  return [binary.subarray(start, end).reduceRight((number, byte) => number * 128 + (byte & 127), 0), end];
}

/** The module with its one memory declared anew: from 128 to 16,383 pages at first, and no limit. */
function withMemory(binary: Uint8Array, pages: number): Uint8Array<ArrayBuffer> {
  for (let at = HEADER_BYTES; at < binary.length;) {
    const [size, start] = numberAt(binary, at + 1);
    if (binary[at] === MEMORY_SECTION) {
      const section = Uint8Array.of(MEMORY_SECTION, 4, 1, 0, pages | 128, pages >> 7);
      return joinBytes([binary.subarray(0, at), section, binary.subarray(start + size)]) as Uint8Array<ArrayBuffer>;
    }
    at = start + size;
  }
  throw new RangeError('The module has no memory');
}

/**
 * The exports of a new instance, or nothing where WebAssembly is absent or forbidden.
 * @param memorySize Memory that is never touched costs nothing.
 */
export function instantiate<Exports>(
  binaryOf: () => unknown,
  memorySize: number,
  imports?: WebAssembly.Imports,
): (Exports & { readonly memory: WebAssembly.Memory }) | undefined {
  try {
    const module = new WebAssembly.Module(withMemory(binaryOf() as Uint8Array, memorySize / PAGE_BYTES));
    return new WebAssembly.Instance(module, imports).exports as Exports & { memory: WebAssembly.Memory };
  } catch {
    return undefined;
  }
}
