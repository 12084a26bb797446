// SHOW, DESCRIBE and EXPLAIN.
import { unresolvedFunction } from '../errors/names.js';
import type { Relation } from '../plan/relation.js';
import type { Statement } from '../plan/statement.js';
import type { Task } from '../task.js';
import { BOOLEAN, field } from '../types/data-type.js';
import { type Host, resultOf } from './host.js';

/** Alternatives are parted by `|`, and `*` stands for any characters. */
function matchesPattern(name: string, pattern: string): boolean {
  return pattern
    .toLowerCase()
    .split('|')
    .some((alternative) => {
      const [first, ...later] = alternative.trim().split('*');
      const text = name.toLowerCase();
      const last = later.pop();
      if (last === undefined || !text.startsWith(first)) return text === first;
      const end = later.reduce(
        (at, piece) => (text.includes(piece, at) ? text.indexOf(piece, at) + piece.length : Infinity),
        first.length,
      );
      return end <= text.length - last.length && text.endsWith(last);
    });
}

export function show(
  { what, pattern = '*' }: Extract<Statement, { kind: 'show' }>,
  { environment, builtIns }: Host,
): Relation {
  const chosen = (names: readonly string[]): string[] =>
    [...new Set(names)].filter((name) => matchesPattern(name, pattern)).sort();
  if (what === 'views' || what === 'tables') {
    const names = chosen([...environment.views.keys()].filter((key) => !key.startsWith('global_temp.')));
    return resultOf(
      ['namespace', what === 'views' ? 'viewName' : 'tableName', field('isTemporary', BOOLEAN, false)],
      names.map((name) => ['', name, true]),
    );
  }
  const own = what === 'systemFunctions' ? [] : [...environment.functions.keys()];
  const system = what === 'userFunctions' ? [] : [...builtIns.keys()].filter((name) => !name.includes(' '));
  return resultOf(
    ['function'],
    chosen([...own, ...system]).map((name) => [name]),
  );
}

export function describeFunction(name: string, { environment, builtIns }: Host): Relation {
  const key = name.toLowerCase();
  if (!environment.functions.has(key) && !builtIns.has(key)) throw unresolvedFunction(name, [...builtIns.keys()]);
  const isTemporary = environment.functions.has(key);
  function* produce(): Task<Relation> {
    const usagesOf = isTemporary ? undefined : builtIns.get(key)?.usagesOf;
    const usages = usagesOf ? yield* usagesOf(key) : [];
    const lines = [
      `Function: ${key}`,
      `Type: ${isTemporary ? 'temporary' : 'built-in'}`,
      ...usages.map((usage) => `Usage: ${usage}`),
    ];
    return resultOf(
      ['function_desc'],
      lines.map((line) => [line]),
    );
  }
  return { kind: 'deferred', produce };
}

export function inspect(
  kind: 'explain' | 'explainAnalyze' | 'describe' | 'showColumns',
  query: Relation,
  host: Host,
): Relation {
  const pinned = host.pin(query);
  function* produce(): Task<Relation> {
    if (kind === 'explain' || kind === 'explainAnalyze')
      return resultOf(['plan'], [[yield* host.explain(pinned, kind === 'explainAnalyze')]]);
    const { fields } = yield* host.schema(pinned);
    if (kind === 'showColumns')
      return resultOf(
        ['col_name'],
        fields.map(({ name }) => [name]),
      );
    const rows = fields.map(({ name, dataType, metadata }) => [
      name,
      dataType.simpleString(),
      (metadata?.comment as string | undefined) ?? null,
    ]);
    return resultOf(['col_name', 'data_type', 'comment'], rows);
  }
  return { kind: 'deferred', produce };
}
