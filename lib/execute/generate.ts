import { nullOnError } from '../errors/spark-error.js';
import { positionsOf } from '../expression/columns.js';
import { compileProgram } from '../expression/program.js';
import { type Bound, type Reference } from '../plan/bound.js';
import { bindVectorKernel } from '../plan/operation.js';
import type { Generate } from '../plan/plan.js';
import type { DataType } from '../types/data-type.js';
import type { MapValue, Value } from '../values/value.js';
import { batchInts } from '../vector/region.js';
import { type Stream, flatMapBatches, mapBatches } from '../vector/stream.js';
import { take, takeOrNull } from '../vector/take.js';
import { areAdjacent, asUtf8, isEncodable } from '../vector/text.js';
import {
  type Batch,
  type ListVector,
  type Vector,
  batchOf,
  pickColumns,
  sliceBatch,
  valuesOf,
  vectorOf,
} from '../vector/vector.js';
import type { Execution } from './execution.js';

/** Each row's output, as a span of some columns. */
type Spans = Pick<ListVector, 'values' | 'ends' | 'children'>;
type Arrays = readonly (readonly Value[])[];

const NO_ELEMENT = -1;

export function generate(plan: Generate, columns: readonly Reference[], execution: Execution): Stream {
  const made = new Set(plan.columns.map(({ id }) => id));
  const carried = columns.filter(({ id }) => !made.has(id));
  const positions = positionsOf(columns, [...carried, ...plan.columns]);
  const unnests = plan.arrays.kind === 'invoke' ? plan.arrays.unnests : undefined;
  const source = unnests ? plan.arrays.args[0] : plan.arrays;
  const isNumbered = unnests === 'numbered entries';
  const types = plan.columns.slice(Number(isNumbered)).map(({ type }) => type);

  function arraysOf(value: NonNullable<Value>): Arrays {
    if (!unnests) return value as Arrays;
    return Array.isArray(value) ? [value] : [(value as MapValue).keys, (value as MapValue).values];
  }

  return flatMapBatches(openCollections(plan, source, carried, execution), function* (batch: Batch): Stream {
    const [collections, ...rest] = batch.columns;
    const isReady = collections.layout === 'list' || collections.layout === 'map';
    const spans = isReady ? collections : flatten(valuesOf(collections), arraysOf, types);
    if (rest.length === 0 && !isNumbered && !plan.outer && spans.children.length > 0 && areAdjacent(spans)) {
      const elements = batchOf(spans.children[0].values.length, spans.children);
      const last = spans.ends[batch.length - 1];
      for (let start = spans.values[0]; start < last; start += execution.batchSize)
        yield pickColumns(sliceBatch(elements, start, Math.min(last, start + execution.batchSize)), positions);
      return;
    }
    const cursor = new ElementCursor(spans, plan.outer);
    for (let length; (length = Math.min(cursor.remaining, execution.batchSize)) > 0;) {
      const { parents, elements } = cursor.read(length);
      const output = rest.map((column) => take(column, parents));
      if (isNumbered) output.push(placesOf(spans, parents, elements));
      yield pickColumns({ length, columns: [...output, ...takeOrNull(spans.children, elements)] }, positions);
    }
  });
}

/** Batches of the collections and then the carried columns. */
function openCollections(plan: Generate, source: Bound, carried: readonly Reference[], execution: Execution): Stream {
  if (!cutsText(source)) return execution.open(plan.input, [source, ...carried]);
  const { inputs, run } = execution.keep(plan, 'state', () => compileProgram([], [source], execution.settings));
  return mapBatches(execution.open(plan.input, [...inputs, ...carried]), ({ length, columns }) => {
    const given = inputs.map(({ type }, index) => (type.kind === 'string' ? asBytes(columns[index]) : columns[index]));
    return batchOf(length, [...run(batchOf(length, given)).columns, ...columns.slice(inputs.length)]);
  });
}

/** Whether a call can give its elements as spans of a text's bytes, where from a JS string it makes one for each. */
function cutsText(source: Bound): boolean {
  if (source.kind !== 'invoke' || source.args[0]?.kind !== 'reference' || source.args[0].type.kind !== 'string')
    return false;
  return Boolean(nullOnError(() => bindVectorKernel(source.operation))());
}

const asBytes = (texts: Vector): Vector =>
  texts.layout === 'boxed' && isEncodable(texts.values) ? asUtf8(texts) : texts;

function flatten(
  rows: readonly Value[],
  arraysOf: (value: NonNullable<Value>) => Arrays,
  types: readonly DataType[],
): Spans {
  const offsets = new Int32Array(rows.length + 1);
  const arrays = rows.map((value) => (value === null ? [] : arraysOf(value)));
  for (let row = 0; row < rows.length; row++) offsets[row + 1] = offsets[row] + (arrays[row][0]?.length ?? 0);
  const children = types.map((type, field) => {
    const elements = new Array<Value>(offsets[rows.length]);
    for (let row = 0; row < rows.length; row++) {
      const items = arrays[row][field];
      for (let at = offsets[row]; at < offsets[row + 1]; at++) elements[at] = items[at - offsets[row]] ?? null;
    }
    return vectorOf(type, elements);
  });
  return { values: offsets.subarray(0, rows.length), ends: offsets.subarray(1), children };
}

/** Each element's position in its own collection. */
function placesOf({ values: starts }: Spans, parents: Int32Array, elements: Int32Array): Vector {
  const values = elements.map((element, at) => (element === NO_ELEMENT ? 0 : element - starts[parents[at]]));
  const nulls = elements.includes(NO_ELEMENT) ? Uint8Array.from(elements, (element) => element >>> 31) : null;
  return { layout: 'int32', values, nulls };
}

/** Walks the elements of each row's span in turn. An outer one gives `NO_ELEMENT` for an empty span. */
class ElementCursor {
  remaining = 0;
  private row = 0;
  /** How many of the current row's elements have been given. */
  private given = 0;

  constructor(
    private readonly spans: Spans,
    private readonly outer: boolean,
  ) {
    const { values: starts, ends } = spans;
    // @unrolled
    for (let row = 0; row < starts.length; row++) this.remaining += Math.max(ends[row] - starts[row], Number(outer));
  }

  /** The next `length` elements, and the row that each came from. */
  read(length: number): { parents: Int32Array; elements: Int32Array } {
    const { values: starts, ends } = this.spans;
    const parents = batchInts(length);
    const elements = batchInts(length);
    let { row, given } = this;
    for (let count = 0; count < length;) {
      const end = ends[row];
      let element = starts[row] + given;
      if (this.outer && starts[row] === end) {
        parents[count] = row;
        elements[count++] = NO_ELEMENT;
      }
      for (; element < end && count < length; count++) {
        parents[count] = row;
        elements[count] = element++;
      }
      given = element < end ? element - starts[row] : 0;
      if (given === 0) row++;
    }
    this.row = row;
    this.given = given;
    this.remaining -= length;
    return { parents, elements };
  }
}
