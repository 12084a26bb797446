// Functions whose body is SQL.
import { wrongArgumentCount } from '../errors/arguments.js';
import { alreadyDefined } from '../errors/commands.js';
import { parameterMissing } from '../errors/names.js';
import { invalidQuery } from '../errors/queries.js';
import { quoteName } from '../errors/text.js';
import { type Expression, analyzed, literalOf } from '../plan/expression.js';
import type { FunctionDefinition } from '../plan/function.js';
import { NO_TABLE, type Relation } from '../plan/relation.js';
import type { CreateFunction } from '../plan/statement.js';
import { StructType } from '../types/data-type.js';
import type { Host } from './host.js';
import { checkEarly } from './views.js';

function bindingsOf(
  { name, parameters }: CreateFunction,
  args: readonly (Expression | undefined)[],
): Map<string, Expression> {
  if (args.length > parameters.length) throw wrongArgumentCount(name, String(parameters.length), args.length);
  return new Map(
    parameters.map((parameter, index) => {
      const child = args[index] ?? parameter.fallback;
      if (!child) throw parameterMissing(name, parameter.name);
      return [parameter.name, { kind: 'cast', child, type: parameter.type }];
    }),
  );
}

function definitionOf(command: CreateFunction, host: Host): FunctionDefinition {
  const { name, body, parameters } = command;
  const parameterNames = parameters.map((parameter) => parameter.name);
  const key = name.toLowerCase();
  const replaced = { key, definition: host.environment.functions.get(key) };
  if ('value' in body) {
    const value: Expression = body.type ? { kind: 'cast', child: body.value, type: body.type } : body.value;
    return {
      parameterNames,
      bind(site) {
        const args = site.args.map((arg) => (arg && arg.kind !== 'pendingLambda' ? analyzed(arg) : undefined));
        const bound = site.analyze({ kind: 'let', bindings: bindingsOf(command, args), body: value, replaced });
        return { ...bound, text: `${name}(${args.map((arg) => arg?.bound.text ?? '').join(', ')})` };
      },
    };
  }
  const { columns, query: input } = body;
  const names = columns?.map((column) => column.name) ?? [];
  const query: Relation = columns
    ? { kind: 'toSchema', input: { kind: 'renameAll', input, names }, schema: new StructType(columns) }
    : input;
  return {
    parameterNames,
    bindTable: (args) => ({ kind: 'let', bindings: bindingsOf(command, args), query, replaced }),
    bind() {
      throw invalidQuery(`${quoteName(name)} gives a table, so it can only stand in FROM.`);
    },
  };
}

export function createFunction(command: CreateFunction, host: Host): void {
  const { name, whenPresent, parameters, body } = command;
  const key = name.toLowerCase();
  if (host.environment.functions.has(key) && whenPresent === 'ignore') return;
  const isReserved = host.builtIns.has(key) && host.builtIns.get(key)?.since === undefined;
  if (whenPresent === 'fail' && (host.environment.functions.has(key) || isReserved))
    throw alreadyDefined('functions', name);
  const definition = definitionOf(command, host);
  const call = { kind: 'call', name, definition, args: parameters.map(({ type }) => literalOf(type, null)) } as const;
  checkEarly(
    host,
    'value' in body ? { kind: 'project', input: NO_TABLE, columns: [call] } : { kind: 'tableFunction', call },
  );
  host.environment = { ...host.environment, functions: host.environment.functions.set(key, definition) };
}
