// The relations that choose, add and reshape columns.
import { Column } from '../../functions/column.js';
import { columnList, columnOrLiteral, namedColumn } from '../../functions/inputs.js';
import { wrongArgument } from '../../lib/errors/api.js';
import { flattened, integerArgument, namedEntriesArgument, stringArgument } from '../../lib/js/arguments.js';
import { type Alias, type Expression, callOf } from '../../lib/plan/expression.js';
import type { Relation } from '../../lib/plan/relation.js';

export function sqlTexts(texts: readonly unknown[]): Expression[] {
  return flattened(texts).map((text) => ({ kind: 'sqlText', sql: stringArgument(text, 'A SQL expression') }));
}

/** A Column, or SQL text. */
export function conditionOf(condition: unknown): Expression {
  if (typeof condition === 'string') return { kind: 'sqlText', sql: condition };
  if (condition instanceof Column) return condition.expression;
  throw wrongArgument('A condition', "a Column such as col('age').gt(18), or SQL text", condition);
}

export function withColumns(input: Relation, values: unknown): Relation {
  const columns = namedEntriesArgument(values, 'The new columns').map(([name, value]): Alias => {
    if (!(value instanceof Column)) throw wrongArgument('A new column', 'a Column, such as lit(1)', value);
    const { expression } = value;
    return { kind: 'alias', names: [name], child: expression.kind === 'alias' ? expression.child : expression };
  });
  return { kind: 'withColumns', input, columns };
}

export function withMetadata(input: Relation, name: unknown, metadata: unknown): Relation {
  const names = [stringArgument(name, "A column's name")];
  const copy = Object.fromEntries(namedEntriesArgument(metadata, 'The metadata'));
  const child: Expression = { kind: 'attribute', parts: names };
  return { kind: 'withColumns', input, columns: [{ kind: 'alias', names, child, metadata: copy }] };
}

export function renamed(input: Relation, names: unknown): Relation {
  const renames = namedEntriesArgument(names, 'The new names');
  return { kind: 'rename', input, renames: renames.map(([from, to]) => [from, stringArgument(to, 'A new name')]) };
}

export function dropped(input: Relation, given: readonly unknown[]): Relation {
  const columns = flattened(given).map((each) => (typeof each === 'string' ? each : columnList([each], 'drop')[0]));
  return { kind: 'drop', input, columns };
}

/** A pattern stands in backquotes, after any qualifier. Anything else is a plain name. */
export function columnsMatching(frame: Relation, given: unknown): Expression {
  const text = stringArgument(given, 'The argument of colRegex()');
  const match = /^(?:(.+)\.)?`(.+)`$/s.exec(text);
  if (!match) return namedColumn(text, frame);
  return { kind: 'star', target: match[1] === undefined ? [] : [match[1]], pattern: match[2], frame };
}

export function unpivoted(input: Relation, ids: unknown, values: unknown, label: unknown, value: unknown): Relation {
  return {
    kind: 'unpivot',
    input,
    ids: columnList([ids], 'unpivot'),
    values: values == null ? undefined : columnList([values], 'unpivot').map((column) => ({ columns: [column] })),
    labelName: stringArgument(label, 'The name of the column of labels'),
    valueNames: [stringArgument(value, 'The name of the column of values')],
    excludeNulls: false,
  };
}

export function hinted(input: Relation, name: unknown, parameters: readonly unknown[]): Relation {
  return {
    kind: 'hint',
    input,
    name: stringArgument(name, "A hint's name"),
    parameters: parameters.map(columnOrLiteral),
  };
}

export function repartitioned(input: Relation, name: string, given: readonly unknown[]): Relation {
  if (typeof given[0] === 'number') integerArgument(given[0], 'The number of partitions', 1);
  return { kind: 'hint', input, name, parameters: columnList(given, name, true) };
}

export function numbered(input: Relation, name: unknown): Relation {
  const index: Expression = {
    kind: 'alias',
    child: callOf('row index'),
    names: [stringArgument(name, "A column's name")],
  };
  return { kind: 'project', input, columns: [{ kind: 'star', target: [] }, index] };
}
