// Moves a function that makes rows into a plan node of its own.
import { generatorAliasCount } from '../../errors/queries.js';
import { newColumn } from '../../plan/bound-nodes.js';
import type { GeneratorCall } from '../../plan/bound.js';
import { type Field, fieldOf } from '../scope.js';
import { SELECT_LIST, checkRowWise } from './placement.js';
import { type Draft, joinSubqueries } from './subqueries.js';
import { addWindows } from './windows.js';

export function generatedFields({ fields, outer }: GeneratorCall, aliases?: readonly string[]): Field[] {
  if (aliases && aliases.length !== fields.length) throw generatorAliasCount(fields.length, aliases.length);
  return fields.map(({ name, dataType, nullable }, index) =>
    fieldOf(aliases?.[index] ?? name, newColumn({ type: dataType, nullable: nullable || outer, text: name })),
  );
}

export function addGenerator(
  call: GeneratorCall,
  draft: Draft,
  fields: readonly Field[] = generatedFields(call),
): readonly Field[] {
  const [arrays] = addWindows([joinSubqueries(call.args[0], draft)], draft);
  checkRowWise(arrays, SELECT_LIST);
  const columns = fields.map(({ column }) => column);
  draft.plan = { kind: 'generate', input: draft.plan, arrays, columns, outer: call.outer };
  return fields;
}
