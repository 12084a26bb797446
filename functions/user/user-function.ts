// Functions written in JS by users, as definitions that the engine can call.
import { userFunctionFailed, wrongArgument } from '../../lib/errors/api.js';
import { misplacedLambda } from '../../lib/errors/arguments.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { causedBy } from '../../lib/errors/spark-error.js';
import { functionArgument } from '../../lib/js/arguments.js';
import { fromJs } from '../../lib/js/from-js.js';
import { nullableToJs } from '../../lib/js/to-js.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite, FunctionDefinition } from '../../lib/plan/function.js';
import { localOperation } from '../../lib/plan/operation.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import { Column } from '../column.js';
import { folding } from '../define/aggregate.js';
import { columnOrName, typeArgument } from '../inputs.js';
import type { LiteralValue } from '../typing/js-values.js';
import type { NamesIn } from '../typing/operands.js';
import type { Fixed } from '../typing/rules.js';

/** A user's function over Columns, in whose arguments a bare string names a column. */
export interface UserFunction<Js = unknown> {
  <const Given extends readonly LiteralValue[]>(
    ...columns: Given
  ): Column<string, NamesIn<Given[number]>, Fixed<Js | null>>;
  /** Gives the function itself: no user's function is ever assumed to give the same answer twice. */
  asNondeterministic(): UserFunction<Js>;
}

/** An aggregate as the life of one group's state, which may be any JS value. */
export interface Aggregator<State> {
  /** The state of a group with no rows. */
  zero(): State;
  /** The state after one more row. It may change `state` and return it. */
  reduce(state: State, ...values: never[]): State;
  /** The result, by default the state itself. It must leave the state as it is. */
  finish?(state: State): unknown;
}

const definitions = new WeakMap<object, FunctionDefinition>();

export function userFunction<Js>(name: string, definition: FunctionDefinition): UserFunction<Js> {
  const call = (...values: unknown[]): Column =>
    new Column({ kind: 'call', name, args: values.map(columnOrName), definition });
  definitions.set(call, definition);
  return Object.assign(call, { asNondeterministic: () => call }) as unknown as UserFunction<Js>;
}

/** What one call of a user's function needs, whatever its kind. */
function bindUserCall(site: CallSite, type: DataType) {
  const { name, settings } = site;
  const args = site.args.map((arg) => {
    if (!arg || arg.kind === 'pendingLambda') throw misplacedLambda();
    return arg;
  });
  const inputs = args.map((arg) => nullableToJs(arg.type, settings.zone, {}));
  const output = fromJs(type, settings.zone);
  return {
    node: {
      name: `${name} (user function)`,
      type,
      nullable: true,
      text: `${name}(${site.distinct ? 'DISTINCT ' : ''}${args.map(({ text }) => text).join(', ')})`,
      args,
      takesNull: args.map(() => true),
    },
    jsValues: (values: readonly Value[]) => inputs.map((input, index) => input(values[index])),
    held(result: unknown): Value {
      if (!(result instanceof Promise)) return output(result);
      result.catch(() => undefined);
      throw invalidArgument('It gave a promise, and a query cannot wait for one.');
    },
    guarded<Args extends unknown[], Result>(run: (...args: Args) => Result) {
      return (...given: Args): Result => {
        try {
          return run(...given);
        } catch (error) {
          const reason = error instanceof Error ? error.message : typeof error === 'string' ? error : 'It threw.';
          throw causedBy(userFunctionFailed(name, reason), error);
        }
      };
    },
  };
}

/** The definition of what `udf` or `udaf` made, or a new one for a plain function. */
export function definitionOf(given: unknown, returnType: unknown): FunctionDefinition {
  const compute = functionArgument(given, 'A user-defined function');
  const made = definitions.get(compute);
  if (made && returnType !== undefined) throw invalidArgument('This function has its return type already.');
  if (made) return made;
  const type = typeArgument(returnType ?? 'string');
  return {
    bind(site): Bound {
      const { node, jsValues, held, guarded } = bindUserCall(site, type);
      const kernel = guarded((...values: Value[]) => held(compute(...jsValues(values))));
      return { kind: 'invoke', ...node, operation: localOperation(kernel), volatile: 'effects' };
    },
  };
}

export function aggregateDefinition<State>(aggregator: Aggregator<State>, returnType: unknown): FunctionDefinition {
  if (typeof aggregator?.zero !== 'function' || typeof aggregator.reduce !== 'function')
    throw wrongArgument('An aggregator', 'an object with the functions zero and reduce', aggregator);
  const type = typeArgument(returnType);
  const identity = Symbol();
  return {
    clauses: ['distinct'],
    bind(site): Bound {
      const { node, jsValues, held, guarded } = bindUserCall(site, type);
      const createAccumulator = folding<State>({
        start: guarded(() => aggregator.zero()),
        add: guarded((state: State, ...values: Value[]) => aggregator.reduce(state, ...(jsValues(values) as never[]))),
        finish: guarded((state: State) => held(aggregator.finish ? aggregator.finish(state) : state)),
      });
      return {
        kind: 'aggregate',
        ...node,
        distinct: site.distinct,
        operation: localOperation(createAccumulator, identity),
      };
    },
  };
}
