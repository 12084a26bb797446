import { notDefined, settingLocked } from '../errors/commands.js';
import type { Relation } from '../plan/relation.js';
import type { Statement } from '../plan/statement.js';
import { configure } from './configure.js';
import { createFunction } from './functions.js';
import { type Host, resultOf } from './host.js';
import { describeFunction, inspect, show } from './inspection.js';
import { assignVariables, declareVariable, executeImmediate } from './variables.js';
import { checkEarly, createView } from './views.js';

/** The settings that protect the program from its SQL. */
const LOCKED =
  /^(flintframe\.(limit|memory|spill|http|threads|batchSize|morselRows|files\.pieceSize)|spark\.sql\.(pivot|transpose)MaxValues)\b/;
/** The settings that may hold secrets, which SQL cannot read either. */
const HIDDEN = /^(spark\.hadoop\.)?fs\.s3[an]?\./i;
const isLocked = (key: string): boolean => LOCKED.test(key) || HIDDEN.test(key);

/** Carries out a command at once. A query is only tied to the views and settings of this moment. */
export function runStatement(statement: Statement, host: Host): Relation {
  switch (statement.kind) {
    case 'query':
      return host.pin(statement.query);
    case 'explain':
    case 'explainAnalyze':
    case 'describe':
    case 'showColumns':
      return inspect(statement.kind, statement.query, host);
    case 'describeFunction':
      return describeFunction(statement.name, host);
    case 'show':
      return show(statement, host);
    case 'executeImmediate':
      return executeImmediate(statement, host);
    case 'set':
      return set(statement, host);
    case 'reset':
      for (const key of statement.key ? [statement.key] : host.environment.settings.given.keys())
        if (statement.key || !isLocked(key)) change(key, undefined, host);
      break;
    case 'createView':
      checkEarly(host, statement.query);
      createView(host, statement.name, statement.query, { ...statement, madeIn: host.environment });
      break;
    case 'createFunction':
      createFunction(statement, host);
      break;
    case 'declareVariable':
      return declareVariable(statement, host);
    case 'assignVariables':
      return assignVariables(statement, host);
    case 'drop': {
      const { what, name, ifExists } = statement;
      if (!ifExists && !host.environment[what].has(name.toLowerCase())) throw notDefined(what, name);
      host.environment = { ...host.environment, [what]: host.environment[what].delete(name.toLowerCase()) };
      break;
    }
    case 'advice':
      if (statement.query) checkEarly(host, statement.query);
  }
  return resultOf();
}

function change(key: string, value: string | undefined, host: Host): void {
  if (isLocked(key)) throw settingLocked(key);
  configure(host, key, value);
}

function set({ key, value }: Extract<Statement, { kind: 'set' }>, host: Host): Relation {
  if (key !== undefined && value !== undefined) change(key, value, host);
  const { settings } = host.environment;
  if (key !== undefined && HIDDEN.test(key)) throw settingLocked(key);
  const keys = key === undefined ? [...settings.given.keys()].filter((own) => !HIDDEN.test(own)).sort() : [key];
  return resultOf(
    ['key', 'value'],
    keys.map((name) => [name, settings.get(name) ?? '<undefined>']),
  );
}
