// Evaluates expressions as nested closures: for constants, for a few rows, and wherever code generation is forbidden.
import { internalError } from '../errors/general.js';
import { locate } from '../errors/place.js';
import { LONG_TEXT, type Sized, checkResult, claimWorkingMemory } from '../limits.js';
import type { Bound, BoundLambda, Invoke } from '../plan/bound.js';
import { bindOperation } from '../plan/operation.js';
import type { Value } from '../values/value.js';

/** Holds the current value of a column or a lambda's parameter. */
export interface Cell {
  value: Value;
}

export type Evaluator = () => Value;

/** @param cells The cell of each column that the expression uses, by id. Lambdas add their own. */
export function interpret(node: Bound, cells: Map<number, Cell>): Evaluator {
  if (node.kind === 'constant') return () => node.value;
  if (node.kind === 'lambda') return interpretLambda(node, cells);
  if (node.kind === 'reference') {
    const cell = cells.get(node.id);
    if (!cell) throw internalError(`The column ${node.text} is not in scope`);
    return () => cell.value;
  }
  const args = node.args.map((arg) => interpret(arg, cells));
  switch (node.kind) {
    case 'invoke':
      return interpretInvoke(node, args);
    case 'and':
    case 'or':
      return interpretConnective(args, node.kind === 'or');
    case 'coalesce':
      return () => {
        let value: Value = null;
        for (let index = 0; value === null && index < args.length; index++) value = args[index]();
        return value;
      };
    case 'case':
      return () => {
        let index = 0;
        while (index < args.length - 1 && args[index]() !== true) index += 2;
        return args[Math.min(index + 1, args.length - 1)]();
      };
    default:
      throw internalError(`${node.text} cannot be evaluated for one row`);
  }
}

function interpretInvoke(
  { operation, guard, takenApart = [], takesNull, origin, text }: Invoke,
  args: readonly Evaluator[],
): Evaluator {
  const kernel = bindOperation(operation);
  return () => {
    const values = new Array<Value>(args.length);
    for (let index = 0; index < args.length; index++) {
      if ((values[index] = args[index]()) === null && !takesNull?.[index]) return null;
    }
    try {
      for (const index of takenApart) {
        const given = values[index] as Sized | null;
        if (given && given.length > LONG_TEXT) claimWorkingMemory(given);
      }
      const result = kernel(...(values as never[]));
      if (guard && result !== null && (result as Sized).length > guard.above) checkResult(guard, result as Sized);
      return result;
    } catch (error) {
      throw locate(error, origin ?? text);
    }
  };
}

function interpretConnective(args: readonly Evaluator[], decisive: boolean): Evaluator {
  return () => {
    let result: boolean | null = !decisive;
    for (const arg of args) {
      const value = arg();
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
}

function interpretLambda(node: BoundLambda, cells: Map<number, Cell>): Evaluator {
  const parameters = node.parameters.map((id) => {
    const cell: Cell = { value: null };
    cells.set(id, cell);
    return cell;
  });
  const body = interpret(node.args[0], cells);
  const apply = (...values: Value[]): Value => {
    for (let index = 0; index < parameters.length; index++) parameters[index].value = values[index];
    return body();
  };
  return () => apply as unknown as Value;
}

/** The value of an expression that uses no column. */
export function evaluateConstant(node: Bound): Value {
  return node.kind === 'constant' ? node.value : interpret(node, new Map())();
}
