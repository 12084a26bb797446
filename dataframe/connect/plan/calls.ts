// Where a fluent function's call differs from the one that the server expects.
import { builtIns } from '../../../functions/built-ins.js';
import { type Expression, type FunctionCall, literalOf } from '../../../lib/plan/expression.js';
import { BIGINT } from '../../../lib/types/data-type.js';
import type { MapValue } from '../../../lib/values/value.js';

const NAMES = new Map([
  ['bitwise_not', '~'],
  ['pow', 'power'],
]);

/** The place of the seed among the arguments. The server would draw a new one for each action. */
const SEED_PLACES = new Map(Object.entries({ rand: 0, randn: 0, random: 0, shuffle: 1, randstr: 1, uniform: 2 }));
const seeds = new WeakMap<FunctionCall, Expression>();

function seedOf(call: FunctionCall): Expression {
  const seed = seeds.get(call) ?? literalOf(BIGINT, Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));
  seeds.set(call, seed);
  return seed;
}

/** The server takes options only as a call of `map` with strings, which an empty one is not. */
const isEmptyOptions = (arg: Expression | undefined): boolean =>
  arg?.kind === 'literal' && arg.type.kind === 'map' && (arg.value as MapValue | null)?.keys.length === 0;

export function isUserFunction({ name, definition }: FunctionCall): boolean {
  return definition !== undefined && definition !== builtIns.get(name);
}

export function remoteCall(call: FunctionCall): Pick<FunctionCall, 'name' | 'args'> {
  const { name, args, definition } = call;
  if (name === 'row index') return { name: 'distributed_sequence_id', args };
  if (!definition) return call;
  if (name === 'log' && args.length === 1) return { name: 'ln', args };
  if (SEED_PLACES.get(name) === args.length) return { name, args: [...args, seedOf(call)] };
  return { name: NAMES.get(name) ?? name, args: isEmptyOptions(args.at(-1)) ? args.slice(0, -1) : args };
}
