// Session variables, and EXECUTE IMMEDIATE, which reads and sets them.
import { alreadyDefined, tooManyRowsToAssign, unresolvedVariable } from '../errors/commands.js';
import { invalidArgument } from '../errors/general.js';
import { columnAliasCount } from '../errors/queries.js';
import type { Variable } from '../plan/environment.js';
import { type Expression, type Literal, literalOf } from '../plan/expression.js';
import { NO_TABLE, type Relation } from '../plan/relation.js';
import type { AssignVariables, DeclareVariable, ExecuteImmediate } from '../plan/statement.js';
import { runSync } from '../task.js';
import { type DataType, INT, VOID } from '../types/data-type.js';
import { castKernel } from '../values/cast/cast.js';
import { collectBatches } from '../vector/stream.js';
import { rowsOf } from '../vector/vector.js';
import { type Host, resultOf } from './host.js';

/** A query's one row, or NULLs if it has none. */
function onlyRow(host: Host, input: Relation): Literal[] {
  const { schema, batches } = runSync(host.run({ kind: 'limit', input, count: literalOf(INT, 2) }));
  const rows = runSync(collectBatches(batches)).flatMap(rowsOf);
  if (rows.length > 1) throw tooManyRowsToAssign();
  return schema.fields.map(({ dataType }, index) => literalOf(dataType, rows[0]?.[index] ?? null));
}

function evaluate(host: Host, columns: readonly Expression[]): Literal[] {
  return onlyRow(host, { kind: 'project', input: NO_TABLE, columns });
}

function stored(host: Host, { type, value }: Literal, wanted: DataType): Literal {
  const convert = castKernel(type, wanted, 'ansi', host.environment.settings.zone);
  return literalOf(wanted, value === null ? null : convert(value));
}

function define(host: Host, name: string, variable: Variable): void {
  host.environment = { ...host.environment, variables: host.environment.variables.set(name.toLowerCase(), variable) };
}

export function declareVariable(
  { name, replace, type, initial = literalOf(VOID, null) }: DeclareVariable,
  host: Host,
): void {
  if (!replace && host.environment.variables.has(name.toLowerCase())) throw alreadyDefined('variables', name);
  const [given] = evaluate(host, [initial]);
  const value = stored(host, given, type ?? given.type);
  define(host, name, { value, initial: value });
}

export function assignVariables({ names, source }: AssignVariables, host: Host): void {
  const variables = names.map((name) => {
    const variable = host.environment.variables.get(name.toLowerCase());
    if (!variable) throw unresolvedVariable(name);
    return variable;
  });
  const given =
    'kind' in source
      ? onlyRow(host, source)
      : evaluate(
          host,
          source.map((value, index) => value ?? variables[index].initial),
        );
  if (given.length !== names.length) throw columnAliasCount(given.length, names.length);
  const values = given.map((value, index) => stored(host, value, variables[index].value.type));
  names.forEach((name, index) => define(host, name, { ...variables[index], value: values[index] }));
}

export function executeImmediate({ text, into, using }: ExecuteImmediate, host: Host): Relation {
  const [{ value: sql }, ...values] = evaluate(host, [text, ...using]);
  if (typeof sql !== 'string') throw invalidArgument('EXECUTE IMMEDIATE needs a string.');
  if (/^\s*EXECUTE\b/i.test(sql)) throw invalidArgument('EXECUTE IMMEDIATE cannot run itself.');
  const nameOf = (value: Expression): string =>
    value.kind === 'alias' ? value.names[0] : value.kind === 'attribute' ? value.parts[0] : '';
  const args = values.map((expression) => ({ expression }));
  const positional = using.some((value) => nameOf(value) === '') || !/(?<!:):\w/.test(sql);
  const result = host.sql(sql, positional ? args : new Map(args.map((arg, index) => [nameOf(using[index]), arg])));
  if (into.length === 0) return result;
  assignVariables({ kind: 'assignVariables', names: into, source: result }, host);
  return resultOf();
}
