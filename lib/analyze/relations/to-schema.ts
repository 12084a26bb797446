// `df.to(schema)`: columns and fields picked by name, and cast as for storing.
import { ambiguousField, fieldNotFound } from '../../errors/names.js';
import { fieldMayBeNull, fieldTypeMismatch } from '../../errors/queries.js';
import { castTo, constant } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { ToSchema } from '../../plan/relation.js';
import type { Settings } from '../../settings.js';
import { canStore } from '../../types/coercion.js';
import type { DataType, StructField } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { type Member, mapElements, membersOf, rebuildStruct } from '../expressions/structs.js';
import { computedItem } from '../lowering/select-list.js';
import { type Scope, sameName } from '../scope.js';
import { select } from './project.js';

function arrange(members: readonly Member[], wanted: readonly StructField[], settings: Settings): Member[] {
  return wanted.map(({ name, dataType, nullable }) => {
    const found = members.filter((member) => sameName(member.name, name, settings));
    if (found.length > 1) throw ambiguousField(name);
    if (found.length === 0 && !nullable)
      throw fieldNotFound(
        name,
        members.map((member) => member.name),
      );
    const value = found.at(0)?.value ?? constant(dataType, null);
    if (value.nullable && !nullable) throw fieldMayBeNull(name);
    return { name, value: convert(name, value, dataType, settings) };
  });
}

function convert(name: string, value: Bound, type: DataType, settings: Settings): Bound {
  if (value.type.kind === type.kind) {
    if (type.kind === 'struct') return rebuildStruct(value, arrange(membersOf(value), type.fields, settings));
    if (type.kind === 'array')
      return mapElements(value, (element) => convert(name, element, type.elementType, settings));
  }
  if (!canStore(value.type, type)) throw fieldTypeMismatch(name, value.type, type);
  return castTo(value, type, settings, 'ansi');
}

export function resolveToSchema({ schema }: ToSchema, input: Scope, { settings }: Context): Scope {
  const members = arrange(
    input.fields.map(({ name, column }) => ({ name, value: column })),
    schema.fields,
    settings,
  );
  return select(
    members.map(({ name, value }, index) => computedItem(name, value, { metadata: schema.fields[index].metadata })),
    input,
  );
}
