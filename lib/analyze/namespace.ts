// The ways in which a name finds a column.
import { ambiguousAlias, ambiguousFrameColumn } from '../errors/names.js';
import type { Bound } from '../plan/bound.js';
import type { Attribute } from '../plan/expression.js';
import { ONE_ROW } from '../plan/plan-nodes.js';
import type { Relation } from '../plan/relation.js';
import { parseColumnPath } from '../sql/parse.js';
import { type Context, type Lookup, type Namespace, resolve } from './context.js';
import { extractPath } from './expressions/extract.js';
import { type Field, type Match, type Scope, freshScope, matchIn, sameName } from './scope.js';

/** The field of `scope` that is the same column as `original`. */
export function survivorOf(original: Field, scope: Scope): Field | undefined {
  const { id } = original.column;
  const same = (field: Field): boolean => field.column.id === id || field.formerId === id;
  return scope.fields.find(same) ?? scope.hidden.find(same);
}

function matchInFrame(frame: Relation, parts: readonly string[], scope: Scope, context: Context): Match | undefined {
  const matches = (context.frames.get(frame) ?? []).flatMap((frameScope) => {
    const match = matchIn(frameScope, parts, context.settings);
    const field = match && survivorOf(match.field, scope);
    return field ? [{ ...match, field }] : [];
  });
  if (matches.some(({ field }) => field !== matches[0].field)) throw ambiguousFrameColumn(parts);
  return matches[0];
}

export function matchAttribute({ parts, frame }: Attribute, scope: Scope, context: Context): Match | undefined {
  return frame ? matchInFrame(frame, parts, scope, context) : matchIn(scope, parts, context.settings);
}

export function columnsOf(scope: Scope, context: Context): Lookup {
  return (attribute) => {
    const match = matchAttribute(attribute, scope, context);
    return match && extractPath({ ...match.field.column, text: match.written }, match.rest, context.settings);
  };
}

/** Looks among values that have a bare name: aliases, and the parameters of a lambda. */
export function valuesNamed(entries: readonly { name: string; value: Bound }[], { settings }: Context): Lookup {
  return ({ parts, frame }) => {
    const found = frame ? [] : entries.filter(({ name }) => sameName(name, parts[0], settings));
    if (found.length > 1) throw ambiguousAlias(parts[0]);
    return found.length === 0 ? undefined : extractPath(found[0].value, parts.slice(1), settings);
  };
}

/** The columns of a scope, and then whatever else is given. */
export function namesIn(scope: Scope, context: Context, ...more: Lookup[]): Namespace {
  return { context, scope, lookups: [columnsOf(scope, context), ...more] };
}

/** For expressions that have no row to look at. */
export function constantNames(context: Context): Namespace {
  return namesIn(freshScope(ONE_ROW, []), context);
}

/** The columns that a list of names means, or all of them. */
export function namedColumns(names: readonly string[] | undefined, input: Scope, context: Context): Bound[] {
  if (!names) return input.fields.map(({ column }) => column);
  return names.map((name) => resolve({ kind: 'attribute', parts: parseColumnPath(name) }, namesIn(input, context)));
}

/** For a sort or a filter, which may also use the columns that earlier projections dropped. */
export function namesReachingBack(scope: Scope, context: Context): Namespace {
  const { aggregation } = scope;
  const earlier: Lookup = (attribute) => {
    for (let step = scope.earlier; step; step = step.earlier) {
      const found = columnsOf(step, context)(attribute);
      if (found) return found;
    }
    return aggregation && columnsOf(aggregation.input, context)(attribute);
  };
  return { ...namesIn(scope, context, earlier), aggregation };
}
