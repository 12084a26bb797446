import { Column } from '../../functions/column.js';
import { columnList } from '../../functions/inputs.js';
import { unknownJoinType, wrongArgument } from '../../lib/errors/api.js';
import { flattened, stringArgument } from '../../lib/js/arguments.js';
import { callOf } from '../../lib/plan/expression.js';
import type { Join, JoinType, Relation } from '../../lib/plan/relation.js';

/** A join type as PySpark spells it. Letter case and underscores do not matter. */
export type JoinHow =
  JoinType | 'outer' | `${'left' | 'right' | 'full'}_outer` | `left_${'semi' | 'anti'}` | (string & {});

const JOIN_TYPES = new Map<string, JoinType>([
  ['inner', 'inner'],
  ['cross', 'cross'],
  ['outer', 'full'],
  ...(['left', 'right', 'full'] as const).flatMap((type) => [[type, type] as const, [`${type}outer`, type] as const]),
  ...(['semi', 'anti'] as const).flatMap((type) => [[type, type] as const, [`left${type}`, type] as const]),
]);

export function joined(left: Relation, right: Relation, on: unknown, how: unknown): Join {
  const written = stringArgument(how ?? 'inner', 'A join type');
  const type = JOIN_TYPES.get(written.toLowerCase().replaceAll('_', ''));
  if (!type) throw unknownJoinType(written);
  const join = { kind: 'join', left, right, type } as const;
  const keys = on == null ? [] : flattened([on]);
  if (keys.length === 0) return join;
  if (keys.every((key) => typeof key === 'string')) return { ...join, using: keys };
  if (!keys.every((key) => key instanceof Column))
    throw wrongArgument('What a join is on', 'names of columns, or conditions', on);
  return { ...join, condition: columnList(keys, 'join').reduce((all, next) => callOf('and', all, next)) };
}
