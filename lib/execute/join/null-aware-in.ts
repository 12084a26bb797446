// Null-aware IN: the three-valued answer of `IN` with a subquery.
import { connect, invoke } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import type { JoinKey } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { BOOLEAN, type DataType } from '../../types/data-type.js';
import { keyFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { lastingTask } from '../../vector/region.js';
import { allRows, keepRows, nullsOf } from '../../vector/take.js';
import type { Batch, Vector } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { compileProgram, readingFrom } from '../../expression/program.js';
import type { Reservation } from '../memory.js';
import { type Matcher, type Matching, buildMatcher } from './matcher.js';

const MAY_EQUAL = defineOperation('may equal', (type: DataType) => {
  const keyOf = keyFor(type);
  return (a: Value, b: Value): boolean => a === null || b === null || [keyOf(a)].includes(keyOf(b));
});

function mayEqual({ left, right }: JoinKey): Bound {
  return invoke('may equal', BOOLEAN, [left, right], MAY_EQUAL(left.type), { takesNull: [true, true] });
}

/** The rows whose members are NULL in the same places, which `nulls` has a bit for. */
interface NullPattern {
  readonly nulls: bigint;
  readonly rows: Int32Array;
  /** The rows have different patterns, and `nulls` is the union of them. */
  readonly isMixed?: boolean;
}

function nullPatternsOf({ length, columns }: Batch): NullPattern[] {
  const masks = columns.map((column) => nullsOf([column]));
  if (masks.every((mask) => !mask)) return [{ nulls: 0n, rows: allRows(length) }];
  const bits = masks.map((_, member) => 1n << BigInt(member));
  const patterns = new Map<bigint, number[]>();
  for (let row = 0; row < length; row++) {
    let nulls = 0n;
    for (let member = 0; member < masks.length; member++) if (masks[member]?.[row]) nulls |= bits[member];
    const rows = patterns.get(nulls);
    if (rows) rows.push(row);
    else patterns.set(nulls, [row]);
  }
  return Array.from(patterns, ([nulls, rows]) => ({ nulls, rows: Int32Array.from(rows) }));
}

/** The rarer patterns of a side are taken together, and their pairs of rows are compared one by one. */
const MOST_PATTERNS = 16;

function fewPatternsOf(members: Batch): NullPattern[] {
  const patterns = nullPatternsOf(members).sort((a, b) => b.rows.length - a.rows.length);
  const rare = patterns.splice(MOST_PATTERNS);
  if (rare.length === 0) return patterns;
  const nulls = rare.reduce((all, pattern) => all | pattern.nulls, 0n);
  return [...patterns, { nulls, isMixed: true, rows: Int32Array.from(rare.flatMap(({ rows }) => [...rows])).sort() }];
}

/**
 * Gives the function that marks left rows. A mark is TRUE if some row has all members equal, or else NULL if some row
 * has those equal that neither has NULL. So for each pair of patterns of NULLs, those members are the keys of a hash table.
 */
export function* nullAwareIn(
  matching: Matching,
  members: readonly JoinKey[],
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<(left: Batch) => Task<Vector>> {
  const [leftMembers, rightMembers] = (['left', 'right'] as const).map((side) =>
    readingFrom(
      matching[side],
      compileProgram(
        [],
        members.map((member) => member[side]),
        execution.settings,
      ),
    ),
  );
  const equal = yield* buildMatcher(
    { ...matching, keys: [...matching.keys, ...members] },
    right,
    execution,
    reservation,
  );
  const groups = fewPatternsOf(rightMembers(right)).map((pattern) => ({
    ...pattern,
    matchers: new Map<string, Matcher>(),
  }));

  function* matcherOf(group: (typeof groups)[number], pattern: NullPattern): Task<Matcher> {
    const nulls = pattern.nulls | group.nulls;
    const isMixed = pattern.isMixed || group.isMixed;
    let matcher = group.matchers.get(`${nulls} ${isMixed}`);
    if (matcher) return matcher;
    const loose = members.filter((_, member) => (nulls >> BigInt(member)) & 1n);
    const keys = [...matching.keys, ...members.filter((member) => !loose.includes(member))];
    const conditions = [...(matching.condition ? [matching.condition] : []), ...(isMixed ? loose.map(mayEqual) : [])];
    const condition = conditions.length > 0 ? connect('and', conditions) : undefined;
    matcher = yield* buildMatcher(
      { ...matching, keys, condition },
      keepRows(right, group.rows),
      execution,
      reservation,
    );
    group.matchers.set(`${nulls} ${isMixed}`, matcher);
    return matcher;
  }

  return function* (left) {
    const values = yield* equal.matched(left);
    const nulls = new Uint8Array(left.length);
    for (const pattern of fewPatternsOf(leftMembers(left))) {
      let open = pattern.rows;
      for (const group of groups) {
        if ((pattern.nulls | group.nulls) === 0n) continue;
        open = open.filter((row) => values[row] === 0 && nulls[row] === 0);
        if (open.length === 0) break;
        const matcher = yield* lastingTask(matcherOf(group, pattern));
        const flags = yield* matcher.matched(keepRows(left, open));
        for (let at = 0; at < open.length; at++) nulls[open[at]] = flags[at];
      }
    }
    return { layout: 'boolean', values, nulls };
  };
}
