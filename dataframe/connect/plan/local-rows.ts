// Rows of this process as a relation on the server.
import type * as Flechette from '@uwdata/flechette';
import { arrowTableOf } from '../../../lib/formats/arrow/encode.js';
import { flechette } from '../../../lib/formats/arrow/flechette.js';
import { runAsync } from '../../../lib/task.js';
import { type DataType, type StructField, StructType } from '../../../lib/types/data-type.js';
import { jsonOfType } from '../../../lib/types/to-json.js';
import { concatBatches } from '../../../lib/vector/concat.js';
import { bufferBytesOf, heapBytesOf } from '../../../lib/vector/footprint.js';
import { collectBatches } from '../../../lib/vector/stream.js';
import type { Table } from '../../../lib/vector/table.js';
import { type Batch, type Vector, isFixed, valuesOf } from '../../../lib/vector/vector.js';
import type { Server } from '../server.js';
import { storeRows } from '../wire/artifacts.js';
import type { Sent } from '../wire/codec.js';
import { carriedType, typeMessage } from './types.js';

type Message = Sent<'Relation'>;

/** More than this is stored on the server once, and not sent with each plan. */
const INLINE_BYTES = 2 ** 20;
/** The server holds each piece in memory as rows, and sends it whole to a task. */
const PIECE_BYTES = 2 ** 24;
const SCAN_ROWS = 4096;
const UNION = 2;

/** The server refuses Arrow that allows NULL where the schema does not, and a struct that repeats a name. */
function conformed(arrow: Flechette.Field, { dataType, nullable }: Omit<StructField, 'name'>): Flechette.Field {
  const { children } = arrow.type as { children?: Flechette.Field[] };
  if (!children || dataType.kind === 'variant') return { ...arrow, nullable };
  const inner = (own: DataType, mayBeNull: boolean): Omit<StructField, 'name'> => ({
    dataType: own,
    nullable: mayBeNull,
  });
  const entry = ({ keyType, valueType, valueContainsNull }: DataType & { kind: 'map' }): StructType =>
    new StructType([
      { name: 'key', ...inner(keyType, false) },
      { name: 'value', ...inner(valueType, valueContainsNull) },
    ]);
  const fields =
    dataType.kind === 'array'
      ? [inner(dataType.elementType, dataType.containsNull)]
      : dataType.kind === 'map'
        ? [inner(entry(dataType), false)]
        : (dataType as StructType).fields;
  const type = { ...arrow.type, children: children.map((child, index) => conformed(child, fields[index])) };
  return { ...arrow, nullable, type: type as Flechette.DataType };
}

/** One record batch, since the server reads no more than the first. */
function arrowBytes(schema: StructType, batch: Batch): Uint8Array {
  const table = arrowTableOf(schema, [batch]);
  const fields = table.schema.fields.map((own, index) => ({
    ...conformed(own, schema.fields[index]),
    name: `c${index}`,
  }));
  const arrow = flechette();
  return arrow.tableToIPC(new arrow.Table({ ...table.schema, fields }, table.children), {}) as Uint8Array;
}

/** An estimate. Arrow spells out a dictionary's texts for each row. */
function bytesOf(vector: Vector): number {
  return isFixed(vector) ? bufferBytesOf(vector) : heapBytesOf(valuesOf(vector));
}

function piecesOf(batches: readonly Batch[]): Batch[][] {
  const pieces: Batch[][] = [];
  let room = 0;
  for (const batch of batches) {
    const bytes = batch.columns.reduce((sum, vector) => sum + bytesOf(vector), 0);
    if (bytes > room || pieces.length === 0) {
      pieces.push([]);
      room = PIECE_BYTES;
    }
    pieces[pieces.length - 1].push(batch);
    room -= bytes;
  }
  return pieces;
}

/** Balanced, since the server limits how deeply messages nest. */
function united(parts: readonly Message[]): Message {
  if (parts.length === 1) return parts[0];
  const half = parts.length >> 1;
  const [leftInput, rightInput] = [united(parts.slice(0, half)), united(parts.slice(half))];
  return { setOp: { leftInput, rightInput, setOpType: UNION, isAll: true } };
}

/** By position, since names may repeat. */
function castTo({ fields }: StructType, input: Message): Message {
  const columnNames = fields.map((_, index) => `c${index}`);
  const expressions = fields.map(({ name, dataType, metadata }, index) => {
    const column = { unresolvedAttribute: { unparsedIdentifier: columnNames[index] } };
    const expr = { cast: { expr: column, type: typeMessage(dataType) } };
    return { alias: { expr, name: [name], metadata: metadata && JSON.stringify(metadata) } };
  });
  return { project: { input: { toDf: { input, columnNames } }, expressions } };
}

async function send(table: Table, { channel }: Server): Promise<Message> {
  const { fields } = table.schema;
  const progress = { rows: 0, bytes: 0, totalBytes: 0 };
  const request = { columns: [...fields.keys()], predicates: [], batchSize: SCAN_ROWS, progress, mayMatch: () => true };
  const batches = (await runAsync(collectBatches(table.scan(request)))).filter(({ length }) => length > 0);
  if (fields.length === 0) {
    const end = BigInt(batches.reduce((rows, { length }) => rows + length, 0));
    return { project: { input: { range: { end, step: 1n } } } };
  }
  const carried = carriedType(table.schema);
  const schema = JSON.stringify(jsonOfType(carried));
  const parts: Message[] = [];
  for (const piece of piecesOf(batches)) {
    const localRelation = {
      schema,
      data: arrowBytes(table.schema, await runAsync(concatBatches(piece, fields.length))),
    };
    parts.push(localRelation.data.length > INLINE_BYTES ? await storeRows(channel, localRelation) : { localRelation });
  }
  const input = parts.length > 0 ? united(parts) : { localRelation: { schema } };
  return `${carried}` === `${table.schema}` ? input : castTo(table.schema, input);
}

export function tableMessage(table: Table, server: Server): Promise<Message> {
  return server.once(table, () => send(table, server));
}
