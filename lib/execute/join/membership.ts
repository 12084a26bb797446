// The three-valued answer of `IN` with a subquery.
import { connect, invoke } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import type { JoinKey } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { BOOLEAN, type DataType } from '../../types/data-type.js';
import { keyFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { keepRows, nullsOf, rowsWhere } from '../../vector/take.js';
import type { Batch, Vector } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { compileProgram, readingFrom } from '../../expression/program.js';
import type { Holding } from '../memory.js';
import { type Matcher, type Matching, buildMatcher } from './matcher.js';

const MAY_EQUAL = defineOperation('may equal', (type: DataType) => {
  const keyOf = keyFor(type);
  return (a: Value, b: Value): boolean => a === null || b === null || [keyOf(a)].includes(keyOf(b));
});

function mayEqual({ left, right }: JoinKey): Bound {
  return invoke('may equal', BOOLEAN, [left, right], MAY_EQUAL(left.type), { takesNull: [true, true] });
}

/**
 * Gives the function that marks left rows. Equal members are found by hashing. The rest are NULL if they have a NULL
 * and any row may equal them, or if a row with a NULL may.
 */
export function* membershipTest(
  matching: Matching,
  members: readonly JoinKey[],
  right: Batch,
  execution: Execution,
  holding: Holding,
): Task<(left: Batch) => Task<Vector>> {
  const membersOf = (side: 'left' | 'right'): ((batch: Batch) => Batch) => {
    const values = members.map((member) => member[side]);
    return readingFrom(matching[side], compileProgram([], values, execution.settings));
  };
  // With one member, each pair that is tried below has a NULL in it.
  const conditions = [
    ...(matching.condition ? [matching.condition] : []),
    ...(members.length > 1 ? members.map(mayEqual) : []),
  ];
  const loosely = { ...matching, condition: conditions.length > 0 ? connect('and', conditions) : undefined };
  const equal = yield* buildMatcher({ ...matching, keys: [...matching.keys, ...members] }, right, execution, holding);
  const rightNulls = nullsOf(membersOf('right')(right).columns);
  const withNulls =
    rightNulls && (yield* buildMatcher(loosely, keepRows(right, rowsWhere(rightNulls, 1)), execution, holding));
  const leftMembers = membersOf('left');
  let anyRow: Matcher | undefined;

  return function* (left) {
    const values = yield* equal.matched(left);
    const nulls = withNulls ? yield* withNulls.matched(left) : new Uint8Array(left.length);
    const leftNulls = nullsOf(leftMembers(left).columns);
    if (leftNulls) {
      anyRow ??= yield* buildMatcher(loosely, right, execution, holding);
      const rows = rowsWhere(leftNulls, 1);
      (yield* anyRow.matched(keepRows(left, rows))).forEach((flag, index) => (nulls[rows[index]] = flag));
    }
    for (let row = 0; row < nulls.length; row++) nulls[row] &= ~values[row];
    return { layout: 'boolean', values, nulls };
  };
}
