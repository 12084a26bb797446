// Text on its way to a file.
import { invalidArgument } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import { charsetOf } from '../../values/text/charsets.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { utf8Text } from '../../bytes.js';
import type { FormatOptions } from '../options.js';
import { decoderOf, plainName } from './encodings.js';

/** Encodes the text of one file, piece by piece, as the option `encoding` says. Text that does not fit fails. */
export function textEncoder(options: FormatOptions): (text: string) => Uint8Array {
  const encoding = options.encoding() ?? 'UTF-8';
  const name = plainName(encoding);
  if (name === 'utf8') return encodeUtf8;
  let mark = name === 'utf16' ? '\ufeff' : '';
  const encode = name.startsWith('utf') ? charsetOf(mark ? 'UTF-16BE' : encoding).encode : singleByteEncoder(encoding);
  return (text) => {
    const bytes = encode(mark + text);
    mark = '';
    if (bytes) return bytes;
    const misfit = quoteValue([...text].find((character) => !encode(character)) ?? '');
    throw invalidArgument(`${misfit} cannot be written in the encoding ${quoteValue(encoding)}. Write UTF-8.`);
  };
}

/** As `textEncoder`, for text that is UTF-8 already. */
export function utf8Encoder(options: FormatOptions): (bytes: Uint8Array) => Uint8Array {
  const encode = textEncoder(options);
  return encode === encodeUtf8 ? (bytes) => bytes : (bytes) => encode(decodeUtf8(bytes));
}

function singleByteEncoder(encoding: string): (text: string) => Uint8Array | null {
  const byteOf = new Int16Array(2 ** 16).fill(-1);
  for (let byte = 0; byte < 256; byte++) {
    const character = decoderOf(encoding)(Uint8Array.of(byte));
    if (character !== '' && character !== '\ufffd') byteOf[character.charCodeAt(0)] = byte;
  }
  return (text) => {
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) {
      const byte = byteOf[text.charCodeAt(at)];
      if (byte < 0) return null;
      bytes[at] = byte;
    }
    return bytes;
  };
}

/** Whether a file that begins with these bytes is UTF-8. They may end inside a character. */
export function isUtf8Head(head: Uint8Array): boolean {
  return !/\ufffd./s.test(utf8Text(head)) && !head.includes(0);
}
