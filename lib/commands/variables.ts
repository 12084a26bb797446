// Session variables, and EXECUTE IMMEDIATE, which reads and sets them.
import { alreadyDefined, commandTextPending, tooManyRowsToAssign, unresolvedVariable } from '../errors/commands.js';
import { invalidArgument } from '../errors/general.js';
import { columnAliasCount } from '../errors/queries.js';
import { evaluateConstant } from '../expression/interpret.js';
import { withEntries } from '../immutable.js';
import { castTo, constant } from '../plan/bound-nodes.js';
import { type Environment, type PendingVariable, type Variable, settledVariable } from '../plan/environment.js';
import { type Expression, type Literal, literalOf } from '../plan/expression.js';
import { NO_TABLE, type Relation } from '../plan/relation.js';
import type { AssignVariables, DeclareVariable, ExecuteImmediate } from '../plan/statement.js';
import { type SqlParameters, parseStatement } from '../sql/parse.js';
import { type Task, runBriefly, whenReady } from '../task.js';
import { type DataType, INT, VOID } from '../types/data-type.js';
import { collectBatches } from '../vector/stream.js';
import { rowsOf } from '../vector/vector.js';
import { type Host, resultOf } from './host.js';
import { PendingCommand } from './pending.js';

/** A query's one row, or NULLs if it has none. */
function* onlyRow(host: Host, query: Relation, environment: Environment): Task<Literal[]> {
  const input: Relation = { kind: 'pinned', query, environment };
  const { schema, batches } = yield* host.run({ kind: 'limit', input, count: literalOf(INT, 2) });
  const rows = (yield* collectBatches(batches)).flatMap(rowsOf);
  if (rows.length > 1) throw tooManyRowsToAssign();
  return schema.fields.map(({ dataType }, index) => literalOf(dataType, rows[0]?.[index] ?? null));
}

const rowOf = (columns: readonly Expression[]): Relation => ({ kind: 'project', input: NO_TABLE, columns });

function stored({ type, value }: Literal, wanted: DataType, { settings }: Environment): Literal {
  const cast = castTo(constant(type, value), wanted, settings.at(Date.now() * 1000), 'ansi');
  return literalOf(wanted, evaluateConstant(cast));
}

/**
 * Gives variables what `work` computes: at once if that is brief, and else when an action needs it. The work sees the
 * session as it is now, so commands keep their order. If it fails, the variables stay as they were.
 */
function define(host: Host, names: readonly string[], work: (environment: Environment) => Task<Variable[]>): Relation {
  const { environment } = host;
  const ready = runBriefly(work(environment));
  const command = new PendingCommand(() => work(environment));
  const entries = names.map((name, index) => {
    const key = name.toLowerCase();
    return [key, ready?.[index] ?? pendingVariable(command, index, environment.variables.get(key))] as const;
  });
  host.environment = { ...host.environment, variables: withEntries(host.environment.variables, entries) };
  if (ready) return resultOf();
  function* produce(): Task<Relation> {
    yield* command.finish();
    return resultOf();
  }
  return { kind: 'deferred', produce };
}

function pendingVariable(
  command: PendingCommand<Variable[]>,
  index: number,
  before: Variable | PendingVariable | undefined,
): PendingVariable {
  return { settled: () => command.result()?.[index] ?? settledVariable(before) };
}

/** Finishes the commands that are still pending, before something changes the files that they may read. */
export function settleVariables({ variables }: Environment): Task<void> {
  return whenReady(() => {
    for (const variable of variables.values()) settledVariable(variable);
  });
}

export function declareVariable(
  { name, replace, type, initial = literalOf(VOID, null) }: DeclareVariable,
  host: Host,
): Relation {
  if (!replace && host.environment.variables.has(name.toLowerCase())) throw alreadyDefined('variables', name);
  return define(host, [name], function* (environment) {
    const [given] = yield* onlyRow(host, rowOf([initial]), environment);
    const value = stored(given, type ?? given.type, environment);
    return [{ value, initial: value }];
  });
}

export function assignVariables({ names, source }: AssignVariables, host: Host): Relation {
  return define(host, names, function* (environment) {
    const variables = yield* whenReady(() => names.map((name) => variableNamed(name, environment)));
    const query = 'kind' in source ? source : rowOf(source.map((value, index) => value ?? variables[index].initial));
    const given = yield* onlyRow(host, query, environment);
    if (given.length !== names.length) throw columnAliasCount(given.length, names.length);
    return variables.map(({ value, initial }, index) => ({
      value: stored(given[index], value.type, environment),
      initial,
    }));
  });
}

function variableNamed(name: string, { variables }: Environment): Variable {
  const variable = settledVariable(variables.get(name.toLowerCase()));
  if (!variable) throw unresolvedVariable(name);
  return variable;
}

function* textToExecute(
  { text, using }: ExecuteImmediate,
  host: Host,
  environment: Environment,
): Task<[string, SqlParameters]> {
  const [{ value: sql }, ...values] = yield* onlyRow(host, rowOf([text, ...using]), environment);
  if (typeof sql !== 'string') throw invalidArgument('EXECUTE IMMEDIATE needs a string.');
  if (/^\s*EXECUTE\b/i.test(sql)) throw invalidArgument('EXECUTE IMMEDIATE cannot run itself.');
  const nameOf = (value: Expression): string =>
    value.kind === 'alias' ? value.names[0] : value.kind === 'attribute' ? value.parts[0] : '';
  const args = values.map((expression) => ({ expression }));
  const positional = using.some((value) => nameOf(value) === '') || !/(?<!:):\w/.test(sql);
  return [sql, positional ? args : new Map(args.map((arg, index) => [nameOf(using[index]), arg]))];
}

export function executeImmediate(command: ExecuteImmediate, host: Host): Relation {
  const { environment } = host;
  // A query can wait for its text and arguments. A command cannot, as later ones would overtake it.
  function* produce(): Task<Relation> {
    const [sql, parameters] = yield* textToExecute(command, host, environment);
    const statement = parseStatement(sql, parameters, environment.settings);
    if (statement.kind !== 'query') throw commandTextPending();
    return { kind: 'pinned', query: statement.query, environment };
  }
  const ready = runBriefly(textToExecute(command, host, environment));
  const source: Relation = ready ? host.sql(...ready) : { kind: 'deferred', produce };
  if (command.into.length === 0) return source;
  return assignVariables({ kind: 'assignVariables', names: command.into, source }, host);
}
