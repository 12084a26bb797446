// Character encodings, by Java's names and the web's.
import { invalidOption } from '../../errors/files.js';
import { NO_BYTES, joinBytes, viewOf } from '../../bytes.js';

export const UTF8_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);
/** How many of a file's first bytes its encoding is judged by. */
export const ENCODING_HEAD_SIZE = 64;

/** Takes a file's bytes in order, and then `undefined`. */
export type Decoder = (bytes?: Uint8Array) => string;

/** Where windows-1252 differs from Latin-1: from 0x80 on. Some versions of Node's TextDecoder confuse the two. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

const SINGLE_BYTE: readonly (readonly [RegExp, (byte: number) => number])[] = [
  [/^(windows|cp)?1252$/, (byte) => WINDOWS_1252.codePointAt(byte - 0x80) ?? byte],
  [/^(iso88591|latin1|l1)$/, (byte) => byte],
  [/^(us)?ascii$/, (byte) => (byte < 0x80 ? byte : 0xfffd)],
];

/** The name in lower case, without punctuation. */
export function plainName(encoding: string): string {
  return encoding.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** The encoding that a byte order mark shows. */
export function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'UTF-32LE' : 'UTF-16LE';
  if (first === 0xfe && second === 0xff) return 'UTF-16BE';
  return first === 0 && second === 0 && third === 0xfe && fourth === 0xff ? 'UTF-32BE' : undefined;
}

/** The encoding that the zero bytes of unmarked text show. */
export function wideEncoding(head: Uint8Array): string | undefined {
  const zeros = [0, 0, 0, 0];
  const length = Math.min(head.length, 1024);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 4]++;
  const pattern = zeros.map((count) => (count > length / 12 ? '0' : 'x')).join('');
  return { x0x0: 'UTF-16LE', '0x0x': 'UTF-16BE', x000: 'UTF-32LE', '000x': 'UTF-32BE' }[pattern];
}

/** A byte order mark is kept. With `fatal`, bytes that are not of the encoding throw. */
export function decoderOf(encoding: string, head: Uint8Array = NO_BYTES, fatal = false): Decoder {
  const name = plainName(encoding);
  const codeOf = SINGLE_BYTE.find(([names]) => names.test(name))?.[1];
  if (codeOf) return singleByteDecoder(Uint16Array.from({ length: 256 }, (_, byte) => codeOf(byte)));
  const [, bits, order] = /^utf(8|16|32)(le|be)?$/.exec(name) ?? [];
  const little = order ? order === 'le' : head[0] === 0xff && head[1] === 0xfe;
  if (bits === '32') return utf32Decoder(little);
  const other = bits === '8' ? 'utf-8' : encoding.replace(/^(cp|ms)932$/i, 'shift_jis').replace(/^macroman$/i, 'mac');
  try {
    const decoder = new TextDecoder(bits === '16' ? `utf-16${little ? 'le' : 'be'}` : other, {
      fatal,
      ignoreBOM: true,
    });
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw invalidOption('encoding', encoding, 'the name of an encoding, such as UTF-8, UTF-16 or windows-1252');
  }
}

function singleByteDecoder(codes: Uint16Array): Decoder {
  const decoder = new TextDecoder('utf-16le');
  return (bytes = NO_BYTES) => {
    const units = new DataView(new ArrayBuffer(2 * bytes.length));
    for (let at = 0; at < bytes.length; at++) units.setUint16(2 * at, codes[bytes[at]], true);
    return decoder.decode(units);
  };
}

function utf32Decoder(little: boolean): Decoder {
  let rest: Uint8Array = NO_BYTES;
  return (more) => {
    if (!more) return rest.length > 0 ? '\ufffd' : '';
    const bytes = joinBytes([rest, more]);
    const view = viewOf(bytes);
    rest = bytes.subarray(bytes.length - (bytes.length % 4));
    return Array.from({ length: bytes.length >> 2 }, (_, index) => {
      const code = view.getUint32(4 * index, little);
      return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    }).join('');
  };
}
