// Carries plans to another thread. They are plain data but for a few classes, which a message would lose.
import { internalError } from '../errors/general.js';
import { reserveColumnId } from '../plan/bound-nodes.js';
import { type Operation, bindOperation } from '../plan/operation.js';
import { Settings } from '../settings.js';
import { type Task, whenReady } from '../task.js';
import { BaseType, type DataType } from '../types/data-type.js';
import { revivedType } from '../types/revive.js';
import { Variant, type VariantContent } from '../values/variant/variant.js';

type Fields = Record<string, unknown>;

/** Marks plain data that has no class in it, and so need not be walked. It arrives without this wrapper. @nodeOnly */
export class Verbatim {
  constructor(readonly value: unknown) {}
}

/** Walks a graph of arrays, Maps and plain objects, and keeps what is shared in it shared. */
function copy(root: unknown, special: (item: object, inner: (item: unknown) => unknown) => unknown): unknown {
  const made = new Map<object, unknown>();
  function inner(item: unknown): unknown {
    if (typeof item === 'function') throw internalError('A function cannot go to another thread');
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) return item;
    if (item instanceof Verbatim) return { packed: 'verbatim', fields: item.value };
    if ((item as Fields).packed === 'verbatim') return (item as Fields).fields;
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

/** Gives `undefined` for what cannot travel: a function of the user's, or a table that only this thread has. */
export function pack(value: object): unknown {
  try {
    return copy(value, (item, inner) => {
      if (item instanceof Settings) return { packed: 'settings', fields: [...item.given] };
      if (item instanceof BaseType) return { packed: 'type', fields: inner({ ...item }) };
      return item instanceof Variant ? { packed: 'variant', fields: inner(item.content) } : undefined;
    });
  } catch {
    return undefined;
  }
}

/** It also binds the kernels, since one may have to wait for its library. */
export function* unpack(packed: unknown): Task<unknown> {
  const operations: Operation<unknown>[] = [];
  const value = copy(packed, (item, inner) => {
    const { packed: kind, fields, kind: nodeKind, id, factory, details } = item as Fields;
    if (nodeKind === 'reference') reserveColumnId(id as number);
    if (kind === 'type') return revivedType(inner(fields) as DataType);
    if (kind === 'variant') return new Variant(inner(fields) as VariantContent);
    if (kind === 'settings')
      return (fields as string[][]).reduce((settings, [key, given]) => settings.with(key, given), Settings.initial);
    if (typeof factory !== 'string') return undefined;
    const operation = { factory, details: inner(details) as unknown[] };
    operations.push(operation);
    return operation;
  });
  for (const operation of operations) yield* whenReady(() => bindOperation(operation));
  return value;
}
