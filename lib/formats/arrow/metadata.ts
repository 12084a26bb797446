// The flatbuffers that describe Arrow's schemas, messages and files. The numbers are their fields' positions.
import { unsupported } from '../../errors/general.js';
import { FlatTable } from './flatbuffer.js';
import { ARROW, type ArrowField, type ArrowType } from './flechette.js';

export const FILE_MAGIC = 'ARROW1';
export const MESSAGE = { schema: 1, dictionary: 2, batch: 3 } as const;

const DEEPEST = 1000;
const DICTIONARY = -1;

export interface Message {
  readonly kind: number;
  readonly version: number;
  readonly header: FlatTable;
  readonly bodyLength: number;
}

/** Where a batch's buffers lie in its message's body. Its nodes and buffers are listed depth first. */
export interface BatchLayout {
  readonly rows: number;
  readonly nodes: readonly (readonly number[])[];
  readonly buffers: readonly (readonly number[])[];
  /** For each column of views, how many buffers they point into. */
  readonly variadicCounts: readonly number[];
  readonly codec?: 'lz4' | 'zstd';
}

const integerOf = (type: FlatTable): ArrowType => ({
  typeId: ARROW.int,
  bitWidth: type.number(0, 4),
  signed: type.number(1, 1) !== 0,
});

function detailsOf(typeId: number, type: FlatTable): Partial<ArrowType> {
  switch (typeId) {
    case ARROW.int:
      return integerOf(type);
    case ARROW.float:
      return { precision: type.number(0, 2) };
    case ARROW.decimal:
      return { precision: type.number(0, 4), scale: type.number(1, 4), bitWidth: type.number(2, 4, 128) };
    case ARROW.date:
    case ARROW.duration:
      return { unit: type.number(0, 2, 1) };
    case ARROW.time:
      return { bitWidth: type.number(1, 4, 32) };
    case ARROW.timestamp:
      return { unit: type.number(0, 2), timezone: type.text(1) };
    case ARROW.interval:
      return { unit: type.number(0, 2) };
    case ARROW.union:
      return { mode: type.number(0, 2) };
    case ARROW.fixedBinary:
    case ARROW.fixedList:
      return { stride: type.number(0, 4) };
    default:
      return {};
  }
}

function fieldOf(field: FlatTable, depth: number): ArrowField {
  if (depth > DEEPEST) throw new RangeError('the schema is nested too deep');
  const [typeId, details, encoding] = [field.number(2, 1), field.table(3), field.table(4)];
  const children = field.tables(5).map((child) => fieldOf(child, depth + 1));
  const values: ArrowType = { typeId, ...(details && detailsOf(typeId, details)), children };
  const indices = encoding?.table(1);
  return {
    name: field.text(0) ?? null,
    nullable: field.number(1, 1) !== 0,
    metadata: new Map(field.tables(6).map((note) => [note.text(0) ?? '', note.text(1) ?? ''])),
    type: encoding
      ? { typeId: DICTIONARY, id: encoding.number(0, 8), dictionary: values, indices: indices && integerOf(indices) }
      : values,
  };
}

export function fieldsOf(schema: FlatTable): ArrowField[] {
  if (schema.number(0, 2) !== 0) throw unsupported('Big-endian Arrow data');
  return schema.tables(1).map((field) => fieldOf(field, 0));
}

export function readMessage(bytes: Uint8Array): Message {
  const message = FlatTable.root(bytes);
  const [kind, header] = [message.number(1, 1), message.table(2)];
  if (!header || kind < MESSAGE.schema || kind > MESSAGE.batch) throw new RangeError('a message is of no known kind');
  return { kind, version: message.number(0, 2), header, bodyLength: message.number(3, 8) };
}

export function layoutOf(batch: FlatTable | undefined): BatchLayout {
  if (!batch) throw new RangeError('a dictionary has no entries');
  const compression = batch.table(3);
  return {
    rows: batch.number(0, 8),
    nodes: batch.longs(1, 2),
    buffers: batch.longs(2, 2),
    variadicCounts: batch.longs(4, 1).flat(),
    codec: compression && (compression.number(0, 1) === 0 ? 'lz4' : 'zstd'),
  };
}

export function dictionaryOf(header: FlatTable): { id: number; layout: BatchLayout; isDelta: boolean } {
  return { id: header.number(0, 8), layout: layoutOf(header.table(1)), isDelta: header.number(2, 1) !== 0 };
}

/** A file's schema, and where its messages start: those of dictionaries, and then those of batches. */
export function readFooter(bytes: Uint8Array): { fields: ArrowField[]; starts: number[] } {
  const footer = FlatTable.root(bytes);
  const schema = footer.table(1);
  if (!schema) throw new RangeError('the footer has no schema');
  return { fields: fieldsOf(schema), starts: [...footer.longs(2, 3), ...footer.longs(3, 3)].map(([start]) => start) };
}
