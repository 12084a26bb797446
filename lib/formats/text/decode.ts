// A file as text, in whatever encoding it was saved.
import { platform } from '#platform';
import { unreadableFile } from '../../errors/files.js';
import { limitExceeded } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import type { Progress } from '../../vector/table.js';
import { NO_BYTES, hasBytesAt, joinBytes, utf8Text } from '../../bytes.js';
import type { ReadContext } from '../format.js';
import {
  type Decoder,
  ENCODING_HEAD_SIZE,
  UTF8_MARK,
  decoderOf,
  markedEncoding,
  plainName,
  wideEncoding,
} from './encodings.js';
import { doubtOfWestern, mayBeWestern } from './western.js';
import { type Chunks, type Source, isChunk, withHead } from '../../storage/source.js';

const NAME_THE_ENCODING = 'Give its encoding with the option `encoding`.';
const encoder = new TextEncoder();

/** Takes a file's bytes in order, and then `undefined`. Gives whole characters of UTF-8. */
type Transcoder = (bytes?: Uint8Array) => Uint8Array;

/**
 * The file as valid UTF-8 with no byte order mark, cut between characters. Without the option `encoding`, it is
 * detected: by a mark, by zero bytes, and else as UTF-8 or, from the first byte that is none, as windows-1252.
 */
export function* utf8Chunks(file: Source, context: ReadContext, progress?: Progress): Chunks {
  let transcode: Transcoder | undefined;
  let isStart = true;
  function withoutMark(bytes: Uint8Array): Uint8Array {
    const content = isStart && hasBytesAt(bytes, 0, UTF8_MARK) ? bytes.subarray(UTF8_MARK.length) : bytes;
    isStart &&= bytes.length === 0;
    return content;
  }
  for (const item of withHead(file.chunks(progress), ENCODING_HEAD_SIZE)) {
    const content = isChunk(item) ? withoutMark((transcode ??= transcoderFor(item, file, context))(item)) : item;
    if (!isChunk(content) || content.length > 0) yield content;
  }
  const rest = transcode ? withoutMark(transcode()) : NO_BYTES;
  if (rest.length > 0) yield rest;
}

/** As `utf8Chunks`, decoded. */
export function* textChunks(file: Source, context: ReadContext, progress?: Progress): Chunks<string> {
  for (const item of utf8Chunks(file, context, progress)) yield isChunk(item) ? utf8Text(item) : item;
}

/** Refuses a line, a record or a document that has grown to `size` bytes or characters with no end in sight. */
export function checkRecordSize(size: number, file: string, settings: Settings, hint = ''): void {
  const setting = 'flintframe.limit.recordSize';
  const limit = settings.count(setting);
  if (size > limit) throw limitExceeded(`The size of a record in ${quoteValue(file)}${hint}`, limit, setting);
}

/** The encoding that the source says it has, such as a response's charset, unless it is UTF-8 or unknown. */
function declaredEncoding({ encoding }: Source, head: Uint8Array): string | undefined {
  if (encoding === undefined || markedEncoding(head) || plainName(encoding) === 'utf8') return undefined;
  // On the web, these two names mean windows-1252.
  if (/^(iso88591|latin1|(us)?ascii)$/.test(plainName(encoding))) return undefined;
  try {
    decoderOf(encoding);
    return encoding;
  } catch {
    return undefined;
  }
}

function transcoderFor(head: Uint8Array, source: Source, context: ReadContext): Transcoder {
  const { options, sparkDefaults } = context;
  const file = source.name;
  const given = options.encoding() ?? (sparkDefaults ? 'UTF-8' : declaredEncoding(source, head));
  if (given !== undefined) {
    if (plainName(given) === 'utf8') return byCharacters((bytes) => (platform.isUtf8(bytes) ? bytes : repaired(bytes)));
    const decode = decoderOf(given, head);
    return (bytes) => encoder.encode(decode(bytes));
  }
  const shown = markedEncoding(head) ?? wideEncoding(head);
  if (shown) context.detected('encoding', shown);
  if (shown === undefined || shown === 'UTF-8') return utf8OrWestern(shown !== undefined, file, context);
  const decode = decoderOf(shown, head, true);
  return (bytes) => {
    try {
      return encoder.encode(decode(bytes));
    } catch {
      throw unreadableFile(file, `It begins as ${shown}, but is cut short or damaged. ${NAME_THE_ENCODING}`);
    }
  };
}

const repaired = (bytes: Uint8Array): Uint8Array => encoder.encode(utf8Text(bytes));

/** Holds back the start of a UTF-8 sequence until its end comes. */
function byCharacters(convert: (bytes: Uint8Array) => Uint8Array): Transcoder {
  let held: Uint8Array = NO_BYTES;
  return (more) => {
    if (!more) return convert(held);
    const bytes = held.length > 0 ? joinBytes([held, more]) : more;
    let lead = bytes.length - 1;
    while (lead > 0 && lead > bytes.length - 4 && bytes[lead] >> 6 === 2) lead--;
    const whole = lead + Math.clz32(~bytes[lead] << 24) > bytes.length && bytes[lead] >= 0xc0 ? lead : bytes.length;
    held = bytes.slice(whole);
    return convert(bytes.subarray(0, whole));
  };
}

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function utf8OrWestern(isMarked: boolean, file: string, context: ReadContext): Transcoder {
  let isUtf8 = isMarked;
  let western: Decoder | undefined;
  let isDoubted = false;
  return byCharacters((bytes) => {
    if (platform.isAscii(bytes)) return bytes;
    if (!western && platform.isUtf8(bytes)) {
      isUtf8 = true;
      return bytes;
    }
    if (!western) {
      const text = utf8Text(bytes);
      const broken = countOf(text, /\ufffd/g);
      if (isUtf8 || countOf(text, /\P{ASCII}/gu) >= 2 * broken) {
        const place = quoteValue(text.slice(Math.max(0, text.indexOf('\ufffd') - 30), text.indexOf('\ufffd') + 10));
        throw unreadableFile(file, `Only part of it is UTF-8: not the bytes in ${place}. ${NAME_THE_ENCODING}`);
      }
      western = decoderOf('windows-1252');
      context.detected('encoding', 'windows-1252');
    }
    const text = western(bytes);
    if (!mayBeWestern(text))
      throw unreadableFile(file, `It is neither UTF-8 nor Western text in windows-1252. ${NAME_THE_ENCODING}`);
    const doubt = isDoubted ? undefined : doubtOfWestern(text, bytes);
    if (doubt) context.warn(doubt);
    isDoubted ||= doubt !== undefined;
    return encoder.encode(text);
  });
}
