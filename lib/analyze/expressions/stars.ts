// `*`, `table.*`, `struct.*`, their EXCEPT lists, and columns picked by a pattern.
import { foreignFrameColumn, overlappingExcept, unresolvedStar } from '../../errors/names.js';
import { invalidQuery } from '../../errors/queries.js';
import { quoteName } from '../../errors/text.js';
import { newColumn } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { Star } from '../../plan/expression.js';
import type { Relation } from '../../plan/relation.js';
import { matchesWhole } from '../../values/regex/java-regex.js';
import type { Namespace } from '../context.js';
import { columnsOf, survivorOf } from '../namespace.js';
import { type Field, fieldOf, matchField, noSuchColumn, sameName } from '../scope.js';
import { extractPath } from './extract.js';
import { membersOf, updateField } from './structs.js';

/** A column that a star stands for. `value` is the field's own column unless it had to be computed. */
export interface Expanded {
  readonly field: Field;
  readonly value: Bound;
}

export function expandStar(star: Star, names: Namespace): Expanded[] {
  const { settings } = names.context;
  const { pattern, except = [] } = star;
  let columns = columnsUnder(star, names);
  if (pattern !== undefined) {
    const flagged = settings.caseSensitive ? pattern : `(?i)${pattern}`;
    columns = columns.filter(({ field }) => matchesWhole(flagged, field.name));
  }
  const all = columns.map(({ field }) => field);
  const paths: (number | string)[][] = [];
  for (const parts of except) {
    const match = matchField(all, parts, settings);
    if (!match) throw noSuchColumn(parts, all);
    const isMatch = ({ field }: Expanded): boolean => field.column.id === match.field.column.id;
    const path = [match.field.column.id, ...match.rest.map((part) => settings.fold(part))];
    if (paths.some((other) => other.every((part, at) => at >= path.length || part === path[at])))
      throw overlappingExcept(parts);
    paths.push(path);
    columns = columns.flatMap((column) => {
      if (!isMatch(column)) return [column];
      // Unlike dropFields, EXCEPT fails on a field that is not there.
      extractPath(column.value, match.rest, settings);
      return match.rest.length === 0
        ? []
        : [{ ...column, value: updateField(column.value, match.rest, undefined, settings, true) }];
    });
  }
  return columns;
}

/** The columns of a DataFrame, from the first of its uses in the query of which all reach this point. */
function columnsOfFrame(frame: Relation, { scope, context }: Namespace): Field[] {
  let lost: string | undefined;
  for (const { fields } of context.frames.get(frame) ?? []) {
    const missing = fields.find((field) => !survivorOf(field, scope));
    if (!missing) return fields.flatMap((field) => survivorOf(field, scope) ?? []).map(visible);
    lost = missing.name;
  }
  if (context.outer) return columnsOfFrame(frame, context.outer);
  throw foreignFrameColumn(lost ?? '*');
}

const visible = (field: Field): Field => (field.qualifiedOnly ? { ...field, qualifiedOnly: false } : field);

function columnsUnder({ target, frame: taken, pattern }: Star, names: Namespace): Expanded[] {
  const { scope, context } = names;
  const plain = (fields: readonly Field[]): Expanded[] => fields.map((field) => ({ field, value: field.column }));
  // A pattern picks among the columns that `*` shows, whichever DataFrame it was taken from.
  const frame = pattern === undefined ? taken : undefined;
  if (target.length === 0) return plain(frame ? columnsOfFrame(frame, names) : scope.fields);
  if (target.length === 1) {
    const keys = scope.hidden.filter((field) => field.qualifiedOnly && pattern === undefined);
    const ofTable = [...keys, ...scope.fields].filter((field) =>
      sameName(field.qualifier, target[0], context.settings),
    );
    const distinct = ofTable.filter(
      (field) => !field.qualifiedOnly || !scope.fields.some(({ column }) => column.id === field.column.id),
    );
    if (distinct.length > 0) return plain(distinct.map(visible));
  }
  const struct = columnsOf(scope, context)({ kind: 'attribute', parts: target, frame });
  if (!struct) {
    if (context.outer) return columnsUnder({ kind: 'star', target, frame, pattern }, context.outer);
    throw unresolvedStar(target);
  }
  if (struct.type.kind !== 'struct') throw invalidQuery(`${quoteName(target)} is no struct, so it has no * to expand.`);
  return membersOf(struct).map(({ name, value }) => {
    const member = { ...value, nullable: value.nullable || struct.nullable };
    return { field: fieldOf(name, newColumn(member)), value: member };
  });
}
