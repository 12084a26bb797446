// Finds the messages of Arrow's file and stream formats. A file goes by its footer.
import { viewOf } from '../../bytes.js';
import { unsupported } from '../../errors/general.js';
import type { Ranges } from '../../storage/source.js';
import type { Pause, Task } from '../../task.js';
import type { ArrowField } from './flechette.js';
import { FILE_MAGIC, MESSAGE, type Message, fieldsOf, readFooter, readMessage } from './metadata.js';

const TRAILER = 4 + FILE_MAGIC.length;

export interface PlacedMessage extends Message {
  readonly bodyStart: number;
}

export interface Contents {
  readonly fields: readonly ArrowField[];
  /** The dictionaries and the batches, each after the dictionaries that it uses. */
  messages(): Generator<PlacedMessage | Pause, void, void>;
}

const cutShort = (): RangeError => new RangeError('it is cut short');

/** Nothing at the mark that ends a stream. */
function* messageAt(file: Ranges, at: number): Task<PlacedMessage | undefined> {
  if (at < 0 || at + 4 > file.size) throw cutShort();
  const prefix = viewOf(yield* file.read(at, Math.min(file.size, at + 8)));
  // Old writers give the length with no mark before it.
  const prefixLength = prefix.getInt32(0, true) === -1 ? 8 : 4;
  const bodyStart = at + prefixLength + prefix.getUint32(prefixLength - 4, true);
  if (bodyStart === at + prefixLength) return undefined;
  if (bodyStart > file.size) throw cutShort();
  const message = readMessage(yield* file.read(at + prefixLength, bodyStart));
  if (message.bodyLength < 0 || bodyStart + message.bodyLength > file.size) throw cutShort();
  return { ...message, bodyStart };
}

function* contentsOfFile(file: Ranges): Task<Contents> {
  if (file.size < 2 * TRAILER) throw cutShort();
  const trailer = yield* file.read(file.size - TRAILER, file.size);
  const start = file.size - TRAILER - viewOf(trailer).getUint32(0, true);
  if (String.fromCharCode(...trailer.subarray(4)) !== FILE_MAGIC || start < 0) throw cutShort();
  const { fields, starts } = readFooter(yield* file.read(start, file.size - TRAILER));
  return {
    fields,
    *messages() {
      for (const at of starts) {
        const message = yield* messageAt(file, at);
        if (!message) throw new RangeError('the footer points at no message');
        yield message;
      }
    },
  };
}

function* contentsOfStream(file: Ranges): Task<Contents> {
  const first = yield* messageAt(file, 0);
  if (first?.kind !== MESSAGE.schema) throw new RangeError('it does not start with a schema');
  const fields = fieldsOf(first.header);
  return {
    fields,
    *messages() {
      for (let at = first.bodyStart + first.bodyLength; at < file.size;) {
        const message = yield* messageAt(file, at);
        if (!message) return;
        yield message;
        at = message.bodyStart + message.bodyLength;
      }
    },
  };
}

export function* contentsOf(file: Ranges): Task<Contents> {
  const head = String.fromCharCode(...(yield* file.read(0, Math.min(file.size, FILE_MAGIC.length))));
  if (head.startsWith('FEA1')) throw unsupported('Version 1 of Feather');
  return yield* head === FILE_MAGIC ? contentsOfFile(file) : contentsOfStream(file);
}
