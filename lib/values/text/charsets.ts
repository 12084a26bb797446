import { unknownCharset } from '../../errors/text-functions.js';
import { countCharacters } from './code-points.js';
import { buildText } from './units.js';
import { decodeUtf8, encodeUtf8, isValidText } from './utf8.js';

/** Each direction gives `null` for what does not fit. */
export interface Charset {
  readonly name: string;
  encode(text: string): Uint8Array | null;
  decode(bytes: Uint8Array): string | null;
}

const BYTE_ORDER_MARK = 0xfeff;
const validOrNull = (text: string): string | null => (isValidText(text) ? text : null);

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array): string {
  return buildText(bytes.length, (at) => bytes[at]);
}

export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function singleByte(name: string, outside: RegExp): Charset {
  return {
    name,
    encode: (text) => (outside.test(text) ? null : latin1Bytes(text)),
    decode(bytes) {
      const text = latin1Text(bytes);
      return outside.test(text) ? null : text;
    },
  };
}

/** With no `order`, a byte order mark decides it, and else it is big-endian. */
function wide(name: string, width: 2 | 4, order?: 'big' | 'little'): Charset {
  return {
    name,
    encode(text) {
      const marked = width === 2 && !order && text !== '' ? String.fromCharCode(BYTE_ORDER_MARK) + text : text;
      const bytes = new Uint8Array(width * (width === 2 ? marked.length : countCharacters(marked)));
      for (let index = 0, at = 0; at < bytes.length; at += width) {
        const code = width === 2 ? marked.charCodeAt(index) : (marked.codePointAt(index) as number);
        index += code > 0xffff ? 2 : 1;
        for (let byte = 0; byte < width; byte++)
          bytes[at + (order === 'little' ? byte : width - 1 - byte)] = code >> (8 * byte);
      }
      return bytes;
    },
    decode(bytes) {
      if (bytes.length % width !== 0) return null;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const read = width === 2 ? 'getUint16' : 'getUint32';
      const isMarked = (little: boolean): boolean =>
        !order && bytes.length > 0 && view[read](0, little) === BYTE_ORDER_MARK;
      const little = order === 'little' || isMarked(true);
      let text = '';
      for (let at = isMarked(little) ? width : 0; at < bytes.length; at += width) {
        const code = view[read](at, little);
        if (code > 0x10ffff) return null;
        text += String.fromCodePoint(code);
      }
      return validOrNull(text);
    },
  };
}

const CHARSETS: readonly Charset[] = [
  { name: 'UTF-8', encode: encodeUtf8, decode: (bytes) => validOrNull(decodeUtf8(bytes)) },
  singleByte('US-ASCII', /[\x80-\uffff]/),
  singleByte('ISO-8859-1', /[\u0100-\uffff]/),
  wide('UTF-16', 2),
  wide('UTF-16BE', 2, 'big'),
  wide('UTF-16LE', 2, 'little'),
  wide('UTF-32', 4),
];

export function charsetOf(name: string): Charset {
  const charset = CHARSETS.find((known) => known.name === name.toUpperCase());
  if (!charset)
    throw unknownCharset(
      name,
      CHARSETS.map((known) => known.name),
    );
  return charset;
}
