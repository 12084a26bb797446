// Structs rebuilt with other fields.
import { typeMismatch, unexpectedInputType } from '../../errors/arguments.js';
import { invoke, lambdaOf } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import { fixedOperation } from '../../plan/operation.js';
import type { Settings } from '../../settings.js';
import { type AnyArrayType, ArrayType, StructType, field } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { sameName } from '../scope.js';
import { extractPath, structField } from './extract.js';

const REBUILD = fixedOperation('rebuild struct', (_: Value, ...values: Value[]) => values);
const MAP_ELEMENTS = fixedOperation('map elements', (items: readonly Value[], apply: (item: Value) => Value) =>
  items.map((item) => apply(item)),
);

export interface Member {
  readonly name: string;
  readonly value: Bound;
}

export function membersOf(struct: Bound): Member[] {
  return (struct.type as StructType).fields.map(({ name, nullable }, index) => ({
    name,
    value: { ...structField(struct, index), nullable },
  }));
}

/** A struct of `members` that is NULL where `original` is. */
export function rebuildStruct(original: Bound, members: readonly Member[]): Bound {
  const type = new StructType(members.map(({ name, value }) => field(name, value.type, value.nullable)));
  const args = [original, ...members.map(({ value }) => value)];
  return invoke('rebuilt struct', type, args, REBUILD, {
    nullable: original.nullable,
    takesNull: args.map((_, index) => index > 0),
    text: original.text,
  });
}

/** An array with a change applied to each element. */
export function mapElements(array: Bound, change: (element: Bound) => Bound): Bound {
  const { elementType, containsNull } = array.type as AnyArrayType;
  const lambda = lambdaOf({ type: elementType, nullable: containsNull, text: 'element' }, change);
  const { type, nullable } = lambda;
  return invoke('transform', new ArrayType(type, nullable), [array, lambda], MAP_ELEMENTS, {
    nullable: array.nullable,
    text: array.text,
  });
}

/** Sets the field at a path, or with no value drops it. */
export function updateField(
  struct: Bound,
  path: readonly string[],
  value: Bound | undefined,
  settings: Settings,
  mayEmpty = false,
): Bound {
  if (struct.type.kind !== 'struct') throw unexpectedInputType('update_fields', 0, 'a STRUCT', struct);
  const [name, ...rest] = path;
  const next =
    rest.length > 0 ? updateField(extractPath(struct, [name], settings), rest, value, settings, mayEmpty) : value;
  const isTarget = (member: Member): boolean => sameName(member.name, name, settings);
  const before = membersOf(struct);
  const members = before.flatMap((member) => (!isTarget(member) ? [member] : next ? [{ name, value: next }] : []));
  if (next && !before.some(isTarget)) members.push({ name, value: next });
  if (members.length === 0 && !mayEmpty)
    throw typeMismatch('CANNOT_DROP_ALL_FIELDS', 'A struct must keep at least one field.');
  const operation = next ? `WithField(${next.text})` : 'dropfield()';
  return { ...rebuildStruct(struct, members), text: `update_fields(${struct.text}, ${operation})` };
}
