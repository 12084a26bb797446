// Lines up the columns of two inputs by name, and the fields of their structs too.
import { duplicateColumn } from '../../errors/names.js';
import { constant } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings.js';
import { ArrayType, type DataType, type StructField, StructType, field } from '../../types/data-type.js';
import { sameType } from '../../types/predicates.js';
import type { Context } from '../context.js';
import { type Member, mapElements, membersOf, rebuildStruct } from '../expressions/structs.js';
import { computeItems, computedItem, passedItem } from '../lowering/select-list.js';
import { type Scope, freshScope, noSuchColumn, sameName } from '../scope.js';

/** The fields of `left` and then those that only `right` has, merged at every depth. */
function mergeFields(left: readonly StructField[], right: readonly StructField[], settings: Settings): StructField[] {
  const partner = (fields: readonly StructField[], { name }: StructField): StructField | undefined =>
    fields.find((other) => sameName(other.name, name, settings));
  const shared = left.map((own) => field(own.name, mergeTypes(own.dataType, partner(right, own)?.dataType, settings)));
  return [...shared, ...right.filter((other) => !partner(left, other))];
}

function mergeTypes(left: DataType, right: DataType | undefined, settings: Settings): DataType {
  if (left.kind === 'struct' && right?.kind === 'struct')
    return new StructType(mergeFields(left.fields, right.fields, settings));
  if (left.kind === 'array' && right?.kind === 'array')
    return new ArrayType(mergeTypes(left.elementType, right.elementType, settings));
  return left;
}

export function alignByName(left: Scope, right: Scope, allowMissing: boolean, { settings }: Context): Scope[] {
  const [leftFields, rightFields] = [left, right].map(({ fields }) =>
    fields.map(({ name, column }, index) => {
      if (fields.findIndex((other) => sameName(other.name, name, settings)) !== index) throw duplicateColumn(name);
      return field(name, column.type);
    }),
  );

  const arrange = (members: readonly Member[], wanted: readonly StructField[]): Member[] =>
    wanted.map(({ name, dataType }) => {
      const member = members.find((candidate) => sameName(candidate.name, name, settings));
      if (member) return { name, value: reshape(member.value, dataType) };
      if (!allowMissing) throw noSuchColumn([name], right.fields);
      return { name, value: constant(dataType, null) };
    });
  const reshape = (value: Bound, wanted: DataType): Bound => {
    if (sameType(value.type, wanted) || value.type.kind !== wanted.kind) return value;
    if (wanted.kind === 'array') return mapElements(value, (element) => reshape(element, wanted.elementType));
    return wanted.kind === 'struct' ? rebuildStruct(value, arrange(membersOf(value), wanted.fields)) : value;
  };

  if (!allowMissing && leftFields.length !== rightFields.length) return [left, right];
  const wanted = mergeFields(leftFields, rightFields, settings);
  return [right, left]
    .map(({ plan, fields }) => {
      const members = arrange(
        fields.map(({ name, column }) => ({ name, value: column })),
        wanted,
      );
      const items = members.map(({ name, value }) => {
        const same = fields.find(({ column }) => column === value);
        return same ? passedItem(same) : computedItem(name, value);
      });
      const draft = { plan };
      const aligned = computeItems(items, draft);
      return freshScope(draft.plan, aligned);
    })
    .reverse();
}
