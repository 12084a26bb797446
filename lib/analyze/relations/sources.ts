// The relations that have no input: files, views, VALUES, range and table functions.
import { wrongArgumentCount } from '../../errors/arguments.js';
import { unresolvedTableFunction, viewNotFound } from '../../errors/names.js';
import {
  invalidInlineTable,
  invalidRange,
  notAGenerator,
  rangeNotConstant,
  rangeNotInteger,
} from '../../errors/queries.js';
import { excerpt } from '../../errors/text.js';
import { evaluateConstant } from '../../execute/interpret.js';
import { isFormat, openFiles } from '../../formats/open.js';
import { castTo, newColumn } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { ONE_ROW, extend } from '../../plan/plan-nodes.js';
import type { Deferred, LateralView, Named, Read, TableFunction, Values } from '../../plan/relation.js';
import { implicitCastTarget, mergeAll, widerWithoutText } from '../../types/coercion.js';
import { BIGINT, type DataType, type StructField, StructType, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import type { Exact } from '../../values/value.js';
import { rangeTable } from '../../vector/range-table.js';
import { type Table, memoryTable } from '../../vector/table.js';
import { vectorOf } from '../../vector/vector.js';
import { bindCall, findFunction, inParameterOrder } from '../calls.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { computedName, withoutAlias } from '../expressions.js';
import { addGenerator, generatedFields } from '../generators.js';
import { namesIn } from '../namespace.js';
import { prerequisite } from '../prerequisite.js';
import { type Field, type Scope, fieldOf, freshScope } from '../scope.js';
import { qualify } from './project.js';

export function scanScope(table: Table): Scope {
  const made = ({ name, dataType, nullable, metadata }: StructField): Field =>
    fieldOf(name, newColumn({ type: dataType, nullable, text: name }), { metadata });
  const [fields, hidden] = [table.schema.fields.map(made), table.hidden?.map(made) ?? []];
  const columns = [...fields, ...hidden].map(({ column }, index) => ({ column, index }));
  return { plan: { kind: 'scan', table, columns, hints: [] }, fields, hidden };
}

/** For expressions that have no row to look at. */
export function constantNames(context: Context): Namespace {
  return namesIn(freshScope(ONE_ROW, []), context);
}

export function resolveRead(node: Read, { environment }: Context, key: object = node): Scope {
  return scanScope(prerequisite(key, () => openFiles(node, environment), environment.settings));
}

export function resolveDeferred(node: Deferred, context: Context): Scope {
  const produced = context.resolveRelation(
    prerequisite(node, () => node.produce()),
    context,
  );
  if (!node.standsFor) return produced;
  const { fields } = context.resolveRelation(node.standsFor, context);
  const copies = new Map(
    fields.map(({ column }, index) => [column.id, { column, value: produced.fields[index].column }]),
  );
  return freshScope(extend(produced.plan, [...copies.values()]), fields);
}

export function resolveNamed(node: Named, context: Context): Scope {
  const parts = 'kind' in node.name ? computedName(node.name, constantNames(context)) : node.name;
  const name = parts[parts.length - 1];
  const common = parts.length === 1 ? context.commonTables.get(context.settings.fold(name)) : undefined;
  if (common) return qualify(common.resolve(), name);
  const { views } = context.environment;
  const view = views.get(parts.join('.').toLowerCase());
  if (view) {
    const alone = {
      ...context,
      outer: undefined,
      commonTables: context.commonTables.clear(),
      bindings: context.bindings.clear(),
    };
    return qualify(context.resolveRelation(view.query, alone), name);
  }
  const format = parts[0].toLowerCase();
  if (parts.length === 2 && isFormat(format)) {
    return resolveRead({ kind: 'read', format, inputs: [name], options: new Map() }, context, node);
  }
  throw viewNotFound(
    parts,
    [...views.values()].map((known) => [known.name]),
  );
}

export function resolveValues({ rows }: Values, context: Context): Scope {
  const width = rows[0].length;
  if (width === 0 && rows.length === 1) return freshScope(ONE_ROW, []);
  const names = constantNames(context);
  const cells = rows.map((row, index) => {
    if (row.length === width) return row.map((cell) => constantCell(cell, names));
    throw invalidInlineTable(
      'NUM_COLUMNS_MISMATCH',
      `Row ${index + 1} has ${row.length} values, and the first has ${width}.`,
    );
  });
  const columns = rows[0].map((first, index) => {
    const values = cells.map((row) => row[index]);
    const name = first.kind === 'alias' ? first.names[0] : `col${index + 1}`;
    const type = inlineType(
      name,
      values.map((value) => value.type),
    );
    const vector = vectorOf(
      type,
      values.map((value) => evaluateConstant(castTo(value, type, context.settings))),
    );
    return {
      vector,
      field: field(
        name,
        type,
        values.some((value) => value.nullable),
      ),
    };
  });
  const schema = new StructType(columns.map((column) => column.field));
  return scanScope(memoryTable(schema, [{ length: rows.length, columns: columns.map(({ vector }) => vector) }]));
}

function constantCell(cell: Expression, names: Namespace): Bound {
  const value = resolve(withoutAlias(cell), names);
  if (isFoldable(value)) return value;
  throw invalidInlineTable(
    'CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
    `VALUES takes constants, and ${excerpt(value.text)} is none.`,
  );
}

function inlineType(name: string, types: readonly DataType[]): DataType {
  const common = typeWithoutText(types);
  if (common) return common;
  const found = excerpt([...new Set(types.map(sqlName))].join(', '));
  throw invalidInlineTable(
    'INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
    `The values of ${excerpt(name)} have no type in common: ${found}.`,
  );
}

/** The common type of values, if it turns no text into another type and nothing into text. */
export function typeWithoutText(types: readonly DataType[]): DataType | undefined {
  return mergeAll(types, (left, right) => widerWithoutText(left, right, false));
}

export function resolveRange(start: Exact, end: Exact, step: Exact): Scope {
  if (step === 0) throw invalidRange();
  return scanScope(rangeTable(start, end, step));
}

export function resolveTableFunction({ call }: TableFunction, context: Context): Scope {
  const names = constantNames(context);
  const definition = findFunction(call, context);
  if (!definition && call.name.toLowerCase() === 'range') return rangeOf(call.args, names);
  if (definition?.bindTable) {
    const args = inParameterOrder(call.name, call.args, definition) as Expression[];
    return context.resolveRelation(definition.bindTable(args), context);
  }
  const bound = definition && bindCall(call, names);
  if (bound?.kind !== 'generator') throw unresolvedTableFunction(call.name);
  const draft = { plan: names.scope.plan };
  const fields = addGenerator(bound, draft);
  return freshScope(draft.plan, fields);
}

function rangeOf(args: readonly Expression[], names: Namespace): Scope {
  if (args.length < 1 || args.length > 4) throw wrongArgumentCount('range', '1 to 4', args.length);
  const values = args.map((arg) => {
    const bound = resolve(arg, names);
    if (!isFoldable(bound)) throw rangeNotConstant(bound.text);
    const value =
      implicitCastTarget(bound.type, BIGINT, true) && evaluateConstant(castTo(bound, BIGINT, names.context.settings));
    if (value == null) throw rangeNotInteger(bound.text);
    return value as Exact;
  });
  const [start, end, step = 1] = values.length === 1 ? [0, ...values] : values;
  return resolveRange(start, end, step);
}

export function resolveLateralView({ call, outer, alias, names }: LateralView, input: Scope, context: Context): Scope {
  const bound = resolve(call, namesIn(input, context));
  if (bound.kind !== 'generator') throw notAGenerator(bound.text);
  const draft = { plan: input.plan };
  const generator = { ...bound, outer: outer || bound.outer };
  const made = addGenerator(generator, draft, generatedFields(generator, names.length > 0 ? names : undefined));
  const fields = [...input.fields, ...made.map((added) => ({ ...added, qualifier: alias }))];
  return { plan: draft.plan, fields, hidden: input.hidden };
}
