// Runs one call by its vector kernel, around which it does what a loop does around a plain one.
import { LONG_TEXT } from '../limits.js';
import { newColumn } from '../plan/bound-nodes.js';
import { isFoldable } from '../plan/bound-tree.js';
import type { Bound, Invoke, Reference } from '../plan/bound.js';
import { BOOLEAN } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { lasting } from '../vector/region.js';
import { nullsOf, take } from '../vector/take.js';
import { asUtf8 } from '../vector/text.js';
import { type VectorKernel, isCostlyByRow } from '../vector/vector-kernel.js';
import { type Batch, type Vector, batchOf, readerOf, sliceVector, vectorOf } from '../vector/vector.js';
import { type Cell, evaluateConstant, interpret } from './interpret.js';
import { withNulls } from './kernels/nulls.js';
import { type Program, compileLoops, readingFrom } from './loops.js';
import type { Compiler } from './vectorize.js';

/** Gives a constant as a column of any length. */
export function repeater(node: Bound): (length: number) => Vector {
  let made: Vector | undefined;
  return (length) => {
    if (!made || made.values.length < length) {
      const value = evaluateConstant(node);
      // A kernel has its pattern already, so only whether that is NULL matters.
      const one = node.type.kind === 'void' ? vectorOf(BOOLEAN, [value && true]) : vectorOf(node.type, [value]);
      made = lasting(() => take(node.type.kind === 'string' ? asUtf8(one) : one, new Int32Array(length)));
    }
    return sliceVector(made, 0, length);
  };
}

function exceeds(vector: Vector, most: number): boolean {
  if (!('ends' in vector)) return false;
  const { values, ends } = vector;
  for (let row = 0; row < values.length; row++) if (ends[row] - values[row] > most) return true;
  return false;
}

export function vectorCall(
  node: Invoke,
  kernel: VectorKernel,
  available: readonly Reference[],
  { compile, settings }: Compiler,
): (batch: Batch) => Vector {
  const { takesNull, takenApart = [], guard } = node;
  const operands = node.args.map((arg) => (isFoldable(arg) ? arg : newColumn(arg)));
  const columns = operands.filter((operand) => operand.kind === 'reference');
  const evaluate = readingFrom(available, compile(node.args.filter((_, at) => operands[at].kind === 'reference')));
  const repeaters = operands.map((operand) => (operand.kind === 'reference' ? undefined : repeater(operand)));
  const call = { ...node, args: operands };
  const cells = columns.map((): Cell => ({ value: null }));
  const evaluateRow = interpret(call, new Map(columns.map(({ id }, index) => [id, cells[index]])));
  let loop: Program['run'] | undefined;

  function byKernel({ length, columns: given }: Batch): Vector | undefined {
    let next = 0;
    const args = repeaters.map((repeat) => repeat?.(length) ?? given[next++]);
    // The limits on long values are the loops' to keep.
    if (takenApart.some((index) => exceeds(args[index], LONG_TEXT))) return undefined;
    let readers: ((row: number) => Value)[] | undefined;
    const result = kernel(args, (row) => {
      readers ??= given.map(readerOf);
      for (let index = 0; index < cells.length; index++) cells[index].value = readers[index](row);
      return evaluateRow();
    });
    if (!result || (guard && exceeds(result, guard.limit))) return undefined;
    return withNulls(result, nullsOf(args.filter((_, index) => !takesNull?.[index])));
  }

  function byLoop(given: Batch): Vector {
    const column = newColumn(node);
    loop ??= readingFrom(columns, compileLoops([{ kind: 'assign', column, value: call }], [column], settings));
    return loop(given).columns[0];
  }

  return (batch) => {
    const given = batchOf(batch.length, evaluate(batch).columns);
    return (given.columns.some(isCostlyByRow) ? byKernel(given) : undefined) ?? byLoop(given);
  };
}
