// Runs a loop without generating code.
import { locate } from '../errors/place.js';
import type { Bound } from '../plan/bound.js';
import type { Value } from '../values/value.js';
import { readerOf } from '../vector/vector.js';
import { type Cell, type Evaluator, interpret } from './interpret.js';
import type { Loop, Runner, Step, Update } from './steps.js';

export function closureRunner({ inputs, steps, outputs }: Loop): Runner {
  const cells = new Map<number, Cell>();
  const inputCells = inputs.map(({ id }) => addCell(cells, id));
  const actions = steps.map((step) => actionOf(step, cells));
  const results = outputs.map((output) => interpret(output, cells));
  return (length, vectors, writers, passed) => {
    const readers = vectors.map(readerOf);
    let count = 0;
    rows: for (let row = 0; row < length; row++) {
      for (let index = 0; index < vectors.length; index++) inputCells[index].value = readers[index](row);
      for (let index = 0; index < actions.length; index++) if (actions[index]() !== true) continue rows;
      for (let index = 0; index < writers.length; index++) writers[index].set(count, results[index]());
      if (passed) passed[count] = row;
      count++;
    }
    return count;
  };
}

function addCell(cells: Map<number, Cell>, id: number): Cell {
  const cell: Cell = { value: null };
  cells.set(id, cell);
  return cell;
}

/** The action gives TRUE if the row goes on. */
function actionOf(step: Step, cells: Map<number, Cell>): Evaluator {
  if (step.kind === 'update') return updateAction(step, cells);
  const value = interpret(step.value, cells);
  if (step.kind === 'filter') return value;
  const cell = addCell(cells, step.column.id);
  return () => {
    cell.value = value();
    return true;
  };
}

function updateAction({ call, target, group }: Update, cells: Map<number, Cell>): Evaluator {
  const evaluator = (node: Bound): Evaluator => interpret(node, cells);
  const groupOf = evaluator(group);
  const filter = call.filter && evaluator(call.filter);
  const args = call.args.map(evaluator);
  const values = new Array<Value>(args.length);
  return () => {
    if (filter && filter() !== true) return true;
    for (let index = 0; index < args.length; index++) {
      if ((values[index] = args[index]()) === null && !call.takesNull?.[index]) return true;
    }
    try {
      target.accumulator.add(groupOf() as number, ...(values as never[]));
    } catch (error) {
      throw locate(error, call.origin ?? call.text);
    }
    return true;
  };
}
