// Carries plans to another thread as plain data. A kernel cannot travel, so the call that made it does, and is bound
// again there.
import { internalError } from '../errors/general.js';
import { castTo, constant, madeOf, newColumn } from '../plan/bound-nodes.js';
import type { AggregateCall, Bound, Constant, Invoke, Recipe, Reference } from '../plan/bound.js';
import type { FunctionRegistry } from '../plan/function.js';
import { Settings } from '../settings.js';
import { parseDataType } from '../sql/parse.js';
import { BaseType, DEFAULT_COLLATION, type DataType } from '../types/data-type.js';
import { type TypeJson, jsonOfType, typeOfJson } from '../types/json.js';
import { innerTypes } from '../types/predicates.js';

type Fields = Record<string, unknown>;

/** Walks a graph of arrays, Maps and plain objects, and keeps what is shared in it shared. */
function copy(root: unknown, special: (item: object, inner: (item: unknown) => unknown) => unknown): unknown {
  const made = new Map<object, unknown>();
  function inner(item: unknown): unknown {
    if (typeof item === 'function') throw internalError('A function cannot go to another thread');
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) return item;
    if (!made.has(item)) made.set(item, special(item, inner) ?? ordinary(item));
    return made.get(item);
  }
  function ordinary(item: object): unknown {
    if (Array.isArray(item)) return item.map(inner);
    if (item instanceof Map) return new Map([...item].map(([key, value]) => [key, inner(value)]));
    if (Object.getPrototypeOf(item) !== Object.prototype) throw internalError('An object cannot go to another thread');
    return Object.fromEntries(Object.entries(item).map(([key, value]) => [key, inner(value)]));
  }
  return inner(root);
}

function isPlain(type: DataType): boolean {
  if (type.kind === 'string') return type.collation === DEFAULT_COLLATION;
  return type.kind !== 'variant' && innerTypes(type).every(isPlain);
}

function packSpecial(item: object, inner: (item: unknown) => unknown): unknown {
  if (item instanceof Settings) return { packed: 'settings', given: [...item.given] };
  if (item instanceof BaseType)
    return isPlain(item as DataType) ? { packed: 'type', json: jsonOfType(item as DataType) } : undefined;
  const node = item as Bound;
  if (node.kind === 'constant' && node.compiledBy) return { packed: 'compiled', fields: inner(node.compiledBy) };
  if (node.kind === 'reference') return { packed: 'reference', fields: inner({ ...node, kind: undefined }) };
  if ((node.kind !== 'invoke' && node.kind !== 'aggregate') || !node.recipe || node.recipe.made !== madeOf(node))
    return undefined;
  const { recipe } = node;
  if (node.kind === 'invoke' && node.volatile) return undefined;
  const site = 'site' in recipe ? { ...recipe.site, analyze: undefined } : undefined;
  const dropped = {
    kind: undefined,
    kernel: undefined,
    guard: undefined,
    createAccumulator: undefined,
    origin: undefined,
  };
  return { packed: node.kind, fields: inner({ ...node, ...dropped, recipe: { ...recipe, made: undefined, site } }) };
}

/** Gives `undefined` for what cannot travel: a closure, a lambda, a volatile call, a VARIANT or a collated string. */
export function pack(value: object): unknown {
  try {
    return copy(value, packSpecial);
  } catch {
    return undefined;
  }
}

function remade(recipe: Recipe, builtIns: FunctionRegistry): Bound | undefined {
  if ('mode' in recipe)
    return castTo(
      newColumn({ type: recipe.from, nullable: true, text: '' }),
      recipe.type,
      recipe.settings,
      recipe.mode,
    );
  return recipe.path.reduce((node, index) => node?.args[index], builtIns.get(recipe.site.name)?.bind(recipe.site));
}

/** Gives `undefined` if a call does not bind here as it did there. */
export function unpack(packed: unknown, builtIns: FunctionRegistry): unknown {
  // This thread numbers its columns itself.
  const ids = new Map<number, number>();
  function special(item: object, inner: (item: unknown) => unknown): unknown {
    const { packed: kind, given, json, fields } = item as Fields;
    switch (kind) {
      case 'settings':
        return (given as string[][]).reduce((settings, [key, value]) => settings.with(key, value), Settings.initial);
      case 'type':
        return typeOfJson(json as TypeJson, parseDataType);
      case 'compiled': {
        const { type, kernel, args, text } = inner(fields) as Invoke;
        return constant(type, kernel(...args.map((arg) => (arg as Constant).value as never)), text);
      }
      case 'reference': {
        const { id, ...described } = inner(fields) as Reference;
        const column = newColumn(described);
        if (!ids.has(id)) ids.set(id, column.id);
        return { ...column, id: ids.get(id) };
      }
      case 'invoke':
      case 'aggregate': {
        const node = { ...(inner(fields) as object), kind } as Invoke | AggregateCall;
        const again = node.recipe && (remade(node.recipe, builtIns) as Partial<Invoke | AggregateCall> | undefined);
        if (again?.kind !== node.kind || again.name !== node.name) throw internalError('A call was bound differently');
        const { kernel, guard, createAccumulator } = again as Fields;
        return { ...node, kernel, guard, createAccumulator };
      }
      default:
        return undefined;
    }
  }
  try {
    return copy(packed, special);
  } catch {
    return undefined;
  }
}
