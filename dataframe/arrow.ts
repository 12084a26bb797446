// Arrow tables in and out.
import { wrongArgument } from '../lib/errors/api.js';
import { kept } from '../lib/execute/memory.js';
import { batchesOfArrow } from '../lib/formats/arrow/decode.js';
import { type ArrowTable, borrowedBuffers } from '../lib/formats/arrow/flechette.js';
import { arrow } from '../lib/formats/arrow/format.js';
import { fieldOfArrow } from '../lib/formats/arrow/types.js';
import type { Relation } from '../lib/plan/relation.js';
import { type Task, whenReady } from '../lib/task.js';
import { StructType } from '../lib/types/data-type.js';
import { collectBatches } from '../lib/vector/stream.js';
import { type Progress, memoryTable } from '../lib/vector/table.js';
import type { ActionOptions } from './driver.js';
import type { Source } from './results.js';

/** A table of Apache Arrow JS or flechette (which Arquero's `toArrow()` gives), or the bytes of an Arrow stream or file. */
export type ArrowInput = Uint8Array | ArrayBuffer | { readonly schema: object; readonly numRows: number };

/** What `toArrow` takes. */
export interface ArrowOptions extends ActionOptions {
  /** Gives the bytes of Arrow's stream or file format, for Apache Arrow JS, DuckDB or pyarrow, instead of a table. */
  readonly ipc?: 'stream' | 'file';
}

/** A flechette table. Its own declarations do not compile under `strict`, so its main members are named here. */
export interface FlechetteTable extends Iterable<Record<string, unknown>> {
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: object }[] };
  readonly names: readonly string[];
  readonly numRows: number;
  readonly numCols: number;
  getChild(name: string): Iterable<unknown> & { at(index: number): unknown; toArray(): ArrayLike<unknown> };
  at(index: number): Record<string, unknown> | null;
  toArray(): Record<string, unknown>[];
  toColumns(): Record<string, ArrayLike<unknown>>;
}

export type ArrowOutput<Options> = Options extends { readonly ipc: string } ? Uint8Array : FlechetteTable;

export function arrowRelation(input: unknown): Relation {
  if (input instanceof Uint8Array || input instanceof ArrayBuffer) {
    return {
      kind: 'read',
      format: 'arrow',
      inputs: [input instanceof Uint8Array ? input : new Uint8Array(input)],
      options: new Map(),
    };
  }
  const table = input as ArrowTable;
  if (typeof table?.getChildAt !== 'function' || !Array.isArray(table.schema?.fields)) {
    throw wrongArgument('The argument of fromArrow()', 'an Arrow table or its bytes', input);
  }
  const fields = table.schema.fields.map(fieldOfArrow);
  for (const { values } of fields.flatMap((_, index) => table.getChildAt(index)?.data ?? [])) {
    if (ArrayBuffer.isView(values)) borrowedBuffers.add(values.buffer);
  }
  return {
    kind: 'local',
    table: memoryTable(
      new StructType(fields),
      batchesOfArrow(
        table,
        fields.map((field, index) => ({ field, index })),
      ),
    ),
  };
}

export function* collectArrow(
  { backend, relation }: Source,
  progress: Progress,
  { ipc }: ArrowOptions = {},
): Task<FlechetteTable | Uint8Array> {
  if (ipc !== undefined && ipc !== 'stream' && ipc !== 'file')
    throw wrongArgument('The option ipc', "'stream' or 'file'", ipc);
  const { schema, batches } = yield* backend.run(relation, progress);
  const all = yield* collectBatches(kept(batches, backend.settings, 'the result of toArrow()'));
  return yield* whenReady(() => (ipc ? arrow().arrowBytesOf(schema, all, ipc) : arrow().arrowTableOf(schema, all)));
}
