// The flatbuffer that heads each message of an Arrow file or stream.
import { viewOf } from '../../bytes.js';

export const RECORD_BATCH = 3;
const [SCHEMA, DICTIONARY_BATCH] = [1, 2];
const UNION_TYPE = 14;

/** The positions of the fields that are read here, in Arrow's tables of these names. */
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const SCHEMA_TABLE = { fields: 1, metadata: 2 };
const FIELD = { typeKind: 2, type: 3, children: 5, metadata: 6 };
const BATCH = { nodes: 1, buffers: 2, variadicCounts: 4 };
const [DICTIONARY_DATA, UNION_IDS] = [1, 1];

/** Tables are known by their position, and 0 is one that is absent. */
class Flatbuffer {
  readonly view: DataView;
  /** The items of all lists together cannot outnumber the bytes. */
  private itemsLeft: number;

  constructor(bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.itemsLeft = bytes.length;
  }

  position(table: number, index: number): number {
    if (table === 0) return 0;
    const { view } = this;
    const [slots, slot] = [table - view.getInt32(table, true), 4 + 2 * index];
    const offset = slot < view.getInt16(slots, true) ? view.getInt16(slots + slot, true) : 0;
    return offset && table + offset;
  }

  byte(table: number, index: number): number {
    const at = this.position(table, index);
    return at && this.view.getUint8(at);
  }

  child(table: number, index: number): number {
    const at = this.position(table, index);
    return at && at + this.view.getInt32(at, true);
  }

  checkedLength(table: number, index: number): number {
    const list = this.child(table, index);
    const length = list && this.view.getUint32(list, true);
    if ((this.itemsLeft -= length) < 0) throw new RangeError('a list is longer than its message');
    return length;
  }

  tables(table: number, index: number): number[] {
    const first = this.child(table, index) + 4;
    const tableAt = (at: number): number => at + this.view.getInt32(at, true);
    return Array.from({ length: this.checkedLength(table, index) }, (_, item) => tableAt(first + 4 * item));
  }
}

function checkField(buffer: Flatbuffer, field: number): void {
  buffer.checkedLength(field, FIELD.metadata);
  if (buffer.byte(field, FIELD.typeKind) === UNION_TYPE)
    buffer.checkedLength(buffer.child(field, FIELD.type), UNION_IDS);
  for (const child of buffer.tables(field, FIELD.children)) checkField(buffer, child);
}

/** Says what a message is and how long its body is. It also checks the lengths of its lists, which flechette trusts. */
export function describeMessage(bytes: Uint8Array): { kind: number; bodyLength: number } {
  const buffer = new Flatbuffer(bytes);
  const message = buffer.view.getUint32(0, true);
  const [kind, header] = [buffer.byte(message, MESSAGE.kind), buffer.child(message, MESSAGE.header)];
  buffer.checkedLength(message, MESSAGE.metadata);
  if (kind === SCHEMA) {
    buffer.checkedLength(header, SCHEMA_TABLE.metadata);
    for (const field of buffer.tables(header, SCHEMA_TABLE.fields)) checkField(buffer, field);
  } else if (kind === RECORD_BATCH || kind === DICTIONARY_BATCH) {
    const batch = kind === RECORD_BATCH ? header : buffer.child(header, DICTIONARY_DATA);
    for (const list of Object.values(BATCH)) buffer.checkedLength(batch, list);
  } else throw new RangeError('a message is of no known kind');
  const length = buffer.position(message, MESSAGE.bodyLength);
  return { kind, bodyLength: length && Number(buffer.view.getBigInt64(length, true)) };
}
